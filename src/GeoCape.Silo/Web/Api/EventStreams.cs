using System.Text.Json;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace GeoCape.Silo.Web.Api;

/// <summary>The instances whose figures changed (at first all that have any), and some of those now running.</summary>
internal sealed record CampaignEvent(CampaignStatus Campaign, InstanceStatus[] Changed, InstanceStatus[] Running);

/// <summary>Campaigns as server-sent events. A slow reader gets fewer updates: nothing is queued for it.</summary>
internal sealed class EventStreams(
    CampaignClient campaigns, Problems problems, IHostApplicationLifetime lifetime, IOptions<JsonOptions> json)
{
    public const string ContentType = "text/event-stream";

    public const string Description = "Each 'update' event holds a CampaignEvent, and one comes at least every second. "
        + "The last event is 'end', with the CampaignStatus, or 'problem', with problem details.";

    private int open;

    public async Task FollowAsync(string campaign, HttpContext context)
    {
        using var wanted =
            CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref open) > ApiLimits.StreamsAtOnce)
            {
                throw new HttpProblem(
                    StatusCodes.Status429TooManyRequests,
                    $"this silo serves at most {ApiLimits.StreamsAtOnce} event streams at once");
            }

            CampaignStatus? last = null;
            await foreach (var update in campaigns.WatchAsync(campaign, wanted.Token))
            {
                last = update.Status;
                await SendAsync(context, "update", new CampaignEvent(last, update.Changed, update.Running));
            }

            await SendAsync(context, "end", last);
        }
        catch (Exception failure) when (context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await SendAsync(context, "problem", problems.Describe(context.Request, failure));
        }
        finally
        {
            Interlocked.Decrement(ref open);
        }
    }

    private async Task SendAsync<T>(HttpContext context, string type, T data)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.ContentType = ContentType;

            // Proxies such as nginx would otherwise hold events back.
            context.Response.Headers["X-Accel-Buffering"] = "no";
        }

        var text = JsonSerializer.Serialize(data, json.Value.SerializerOptions);
        await context.Response.WriteAsync($"event: {type}\ndata: {text}\n\n", context.RequestAborted);
    }
}
