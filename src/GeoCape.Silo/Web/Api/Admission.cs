using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Http;

namespace GeoCape.Silo.Web.Api;

/// <summary>The requests that lengthen the queue, which they may do only up to its limit.</summary>
internal sealed class Admission(CampaignClient campaigns, HttpSettings http, MemoryBudget memory) : IDisposable
{
    private readonly SemaphoreSlim reading = new(ApiLimits.SubmissionsAtOnce);

    /// <summary>Two requests to this silo never both take the last room. Silos do not wait for each other.</summary>
    private readonly SemaphoreSlim admitting = new(1);

    /// <returns>The campaign, and false where the very same one was there already.</returns>
    public Task<(CampaignStatus Campaign, bool IsNew)> SubmitAsync(HttpContext context) =>
        WithRoomToReadAsync(context, async () =>
        {
            var upload = await Upload.ReadAsync(context, RequestFields.OfSubmission, memory);
            var (instances, settings) = (upload.Instances, upload.Fields.ToSettings());
            var name = upload.Fields.CampaignName ?? DefaultName.Of(instances[0].Item.Name, instances, settings);
            return await InTurnAsync(
                admitting, () => StoreAsync(name, instances, settings, context.RequestAborted), context.RequestAborted);
        });

    /// <returns>The campaign, and false where it had all these instances already.</returns>
    public Task<(CampaignStatus Campaign, bool IsNew)> AddAsync(string name, HttpContext context) =>
        WithRoomToReadAsync(context, async () =>
        {
            var instances = (await Upload.ReadAsync(context, [], memory)).Instances;
            var cancellation = context.RequestAborted;
            return await InTurnAsync(admitting, async () =>
            {
                var added = await campaigns.PrepareAdditionAsync(name, instances, cancellation);
                await RequireRoomAsync(added.Count, cancellation);
                await campaigns.AddAsync(name, added, CancellationToken.None);
                var status = await StatusWithNoticeAsync(name, cancellation);
                var notice = added.Count > 0 ? null : "the campaign has all these instances already";
                return (status with { Notice = status.Notice ?? notice }, added.Count > 0);
            }, cancellation);
        });

    public Task<CampaignStatus> ResumeAsync(string name, CampaignChanges changes, CancellationToken cancellation) =>
        InTurnAsync(admitting, async () =>
        {
            // Every instance without a proof waits again, if only to find that its time is still up.
            var before = await campaigns.StatusAsync(name, cancellation);
            var queued = before.IsOver() ? 0 : before.Waiting + before.Running;
            var settled = (before with { Certify = changes.Certify ?? before.Certify }).Settled();
            await RequireRoomAsync(before.Instances - settled - queued, cancellation);
            await campaigns.ResumeAsync(name, changes, cancellation);
            var after = await campaigns.StatusAsync(name, cancellation);
            return after with { Notice = Notices.ForApi.OfResumed(before, after) };
        }, cancellation);

    public void Dispose()
    {
        reading.Dispose();
        admitting.Dispose();
    }

    private static async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<Task<T>> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            turns.Release();
        }
    }

    /// <summary>A small body needs no turn, so that slow uploads of large ones never hold it up.</summary>
    private async Task<T> WithRoomToReadAsync<T>(HttpContext context, Func<Task<T>> work)
    {
        if (context.Request.ContentLength <= ApiLimits.SmallSubmissionBytes)
        {
            return await work();
        }

        if (!await reading.WaitAsync(ApiLimits.WaitForTurn, context.RequestAborted))
        {
            throw new HttpProblem(
                StatusCodes.Status503ServiceUnavailable,
                $"this silo is taking {ApiLimits.SubmissionsAtOnce} large uploads already; try again shortly");
        }

        try
        {
            return await work();
        }
        finally
        {
            reading.Release();
        }
    }

    private async Task<(CampaignStatus, bool)> StoreAsync(
        string name, List<SubmittedInstance> instances, CampaignSettings settings, CancellationToken cancellation)
    {
        try
        {
            _ = await campaigns.StatusAsync(name, cancellation);
        }
        catch (CampaignException)
        {
            // Only a new name needs room: a client that repeats its request must not be told that the queue is full.
            await RequireRoomAsync(instances.Count, cancellation);
        }

        // A client that goes away now leaves a whole campaign behind, and not half of one that no list shows.
        var isNew = await campaigns.SubmitAsync(name, instances, settings, SubmitMode.Create, CancellationToken.None);
        return (await StatusWithNoticeAsync(name, cancellation), isNew);
    }

    private async Task<CampaignStatus> StatusWithNoticeAsync(string name, CancellationToken cancellation)
    {
        var status = await campaigns.StatusAsync(name, cancellation);
        return status with { Notice = Notices.ForApi.OfIdle(status) };
    }

    private async Task RequireRoomAsync(int more, CancellationToken cancellation)
    {
        var limit = $"the queue's limit of {http.MostQueued} (the silo's --max-queue)";
        if (more > http.MostQueued)
        {
            throw new HttpProblem(StatusCodes.Status413PayloadTooLarge, $"{more} instances are more than {limit}");
        }

        var waiting = more > 0 ? await campaigns.QueueLengthAsync(cancellation) : 0;
        if (waiting + more > http.MostQueued)
        {
            throw new HttpProblem(
                StatusCodes.Status429TooManyRequests, $"with {waiting} waiting, {more} more would pass {limit}");
        }
    }
}
