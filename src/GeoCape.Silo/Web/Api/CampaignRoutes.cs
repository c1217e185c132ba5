using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static System.Net.Mime.MediaTypeNames;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GeoCape.Silo.Web.Api;

/// <summary>A page of the campaigns, and how many match in all.</summary>
internal sealed record CampaignList(int Total, IReadOnlyList<CampaignStatus> Campaigns);

internal static class CampaignRoutes
{
    public static void Map(RouteGroupBuilder all)
    {
        all.MapGet("", ListAsync).Named("listCampaigns", "List campaigns: the open ones first, each kind by name");
        all.MapPost("", SubmitAsync)
            .Named("submitCampaign", "Store a campaign and start it; the same request again answers 200")
            .TakesInstances(RequestFields.OfSubmission)
            .Produces<CampaignStatus>(Status201Created)
            .Produces<CampaignStatus>()
            .Refuses(Status409Conflict, Status413PayloadTooLarge, Status415UnsupportedMediaType)
            .Refuses(Status408RequestTimeout, Status429TooManyRequests);

        var one = all.MapGroup("/{campaign}").Refuses(Status404NotFound);
        one.MapGet("", GetAsync).Named("getCampaign", "A campaign's state and counts");
        one.MapDelete("", DeleteAsync)
            .Named("deleteCampaign", "Stop a campaign, and delete it with its results")
            .Produces(Status204NoContent);
        one.MapPost("/stop", StopAsync).Named("stopCampaign", "Stop a campaign; answers once its work is stored");
        one.MapPost("/resume", ResumeAsync)
            .Named("resumeCampaign", "Go on with the instances that are not proved, perhaps with other settings")
            .TakesChanges()
            .Refuses(Status413PayloadTooLarge, Status429TooManyRequests);
        one.MapPost("/instances", AddAsync)
            .Named("addInstances", "Add instances under the campaign's settings; the same request again answers 200")
            .TakesInstances([])
            .Produces<CampaignStatus>(Status201Created)
            .Produces<CampaignStatus>()
            .Refuses(Status409Conflict, Status413PayloadTooLarge, Status415UnsupportedMediaType)
            .Refuses(Status408RequestTimeout, Status429TooManyRequests);
        one.MapGet("/results", ZipAsync)
            .Named("getResults", "The best results so far, their schedules and a summary, as one zip")
            .Produces<Stream>(contentType: Application.Zip);
        one.MapGet("/events", (string campaign, EventStreams streams, HttpContext context) =>
                streams.FollowAsync(campaign, context))
            .Named("followCampaign", "Server-sent events until the campaign is over")
            .WithDescription(EventStreams.Description)
            .Produces<CampaignEvent>(contentType: EventStreams.ContentType)
            .Refuses(Status429TooManyRequests);
    }

    /// <exception cref="BadInputException">Either is out of range.</exception>
    public static void CheckPage(int offset, int limit)
    {
        if (offset < 0 || limit is < 1 or > ApiLimits.LongestPage)
        {
            throw new BadInputException($"offset must be 0 or more, and limit from 1 to {ApiLimits.LongestPage}");
        }
    }

    /// <summary>It pages by name, since asking a campaign for its status brings it into memory.</summary>
    private static async Task<CampaignList> ListAsync(
        IGrainFactory grains, CampaignClient campaigns, CancellationToken cancellation, string search = "",
        int offset = 0, int limit = ApiLimits.DefaultPage)
    {
        CheckPage(offset, limit);
        var scheduler = grains.GetGrain<ISchedulerGrain>(0);
        var open = await Retries.CallAsync(() => scheduler.List(openOnly: true), cancellation);
        var names = open.Union(await Retries.CallAsync(() => scheduler.List(openOnly: false), cancellation))
            .Where(name => name.Contains(search, StringComparison.OrdinalIgnoreCase))
            .ToList();
        var page = await campaigns.FindAllAsync(names.Skip(offset).Take(limit), cancellation);
        return new CampaignList(names.Count, page);
    }

    private static async Task<IResult> SubmitAsync(Admission admission, HttpContext context)
    {
        var (campaign, isNew) = await admission.SubmitAsync(context);
        return isNew ? Results.Created($"{HttpApi.Campaigns}/{campaign.Name}", campaign) : Results.Ok(campaign);
    }

    private static async Task<IResult> AddAsync(string campaign, Admission admission, HttpContext context)
    {
        var (status, isNew) = await admission.AddAsync(campaign, context);
        return isNew ? Results.Created($"{HttpApi.Campaigns}/{status.Name}/instances", status) : Results.Ok(status);
    }

    private static async Task ZipAsync(string campaign, CampaignClient campaigns, HttpContext context)
    {
        var (response, cancellation) = (context.Response, context.RequestAborted);
        var status = await campaigns.StatusAsync(campaign, cancellation);
        var zip = new ResultsZip(campaigns, status, await campaigns.AllInstancesAsync(campaign, cancellation));
        response.ContentType = Application.Zip;
        response.Headers.ContentDisposition = $"attachment; filename=\"{status.Name}.zip\"";

        // Unlike the body itself, this stream takes the few synchronous writes that closing an entry makes.
        await zip.WriteAsync(response.BodyWriter.AsStream(leaveOpen: true), cancellation);
    }

    private static Task<CampaignStatus> GetAsync(
        string campaign, CampaignClient campaigns, CancellationToken cancellation) =>
        campaigns.StatusAsync(campaign, cancellation);

    private static async Task<IResult> DeleteAsync(
        string campaign, CampaignClient campaigns, CancellationToken cancellation)
    {
        await campaigns.DeleteAsync(campaign, cancellation);
        return Results.NoContent();
    }

    private static async Task<CampaignStatus> StopAsync(
        string campaign, CampaignClient campaigns, CancellationToken cancellation)
    {
        await campaigns.StopAsync(campaign, cancellation);
        return await campaigns.StatusAsync(campaign, cancellation);
    }

    private static async Task<CampaignStatus> ResumeAsync(string campaign, Admission admission, HttpContext context)
    {
        var fields = new RequestFields(RequestFields.OfResume);
        using var body = await RequestBody.ReadAsync(context, ApiLimits.OtherBodyBytes);
        if (body.Length > 0)
        {
            RequestBody.ReadJson(body, fields.Add);
        }

        return await admission.ResumeAsync(campaign, fields.ToChanges(), context.RequestAborted);
    }
}
