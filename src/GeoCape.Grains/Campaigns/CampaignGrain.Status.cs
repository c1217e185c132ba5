using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>What users see of a campaign.</summary>
internal sealed partial class CampaignGrain
{
    private const int MostRunningShown = 100;

    private Listed Known =>
        listed ?? throw (damage is null ? CampaignException.Unknown(name) : new InvalidDataException(damage));

    public Task<CampaignStatus> GetStatus() => Task.FromResult(Status());

    public Task<InstanceStatus[]> GetInstances(int offset, int count) =>
        Task.FromResult(Describe(Enumerable.Range(0, Known.Listing.Count).Skip(offset).Take(count)));

    public Task<InstancePage> Query(InstanceQuery query)
    {
        var (total, page) = InstanceSelection.Of(Enumerable.Range(0, Known.Listing.Count).Select(Describe), query);
        return Task.FromResult(new InstancePage(Status(), total, page));
    }

    public Task<InstanceStatus?> FindInstance(string name) =>
        Task.FromResult(Known.Listing.IndexOf(name) is >= 0 and var position ? Describe(position) : null);

    public async Task<CampaignUpdate> Watch(WatchCursor? cursor)
    {
        var (queue, fault) = (Known.Queue, StorageFault);
        await changed.WaitAsync(
            () => listed?.Queue != queue || StorageFault != fault || Known.Listing.HasChangedSince(cursor),
            Timing.Heartbeat);
        var (positions, next) = Known.Listing.ChangesSince(cursor);
        var running = Known.Queue.Active.Where(work => work.Cores > 0).Select(work => work.Order).Order();
        return new CampaignUpdate(
            Status(), Describe(positions), Describe(running.Take(MostRunningShown)), next,
            Known.Listing.HasChangedSince(next));
    }

    private InstanceStatus[] Describe(IEnumerable<int> positions) => [.. positions.Select(Describe)];

    private InstanceStatus Describe(int position)
    {
        var status = Known.Listing.StatusAt(position, Known.Settings);
        return status.State == InstanceState.Waiting && !Known.IsRunning ? status with { IsPaused = true } : status;
    }

    private CampaignStatus Status()
    {
        var (settings, listing, queue) = Known;
        var (counts, optimal, certified, secondsLeft) = (new int[4], 0, 0, 0.0);
        for (var position = 0; position < listing.Count; position++)
        {
            var own = listing.StateAt(position, settings);
            counts[(int)own]++;
            if (own is InstanceState.Waiting or InstanceState.Running)
            {
                secondsLeft += Math.Max(0, settings.Options.TimeLimitSeconds - listing.SecondsAt(position));
            }
            else if (own == InstanceState.Finished && listing.IsOptimalAt(position))
            {
                (optimal, certified) = (optimal + 1, certified + (listing.IsCertifiedAt(position) ? 1 : 0));
            }
        }

        var (waiting, running) = (counts[(int)InstanceState.Waiting], counts[(int)InstanceState.Running]);
        var state = waiting + running == 0 ? CampaignState.Finished
            : Known.IsRunning ? CampaignState.Running
            : isHalting || queue.Active.Count > 0 ? CampaignState.Stopping
            : settings.IsStopped ? CampaignState.Stopped : CampaignState.Expired;
        return new CampaignStatus(
            name, state, listing.Count, waiting, running, counts[(int)InstanceState.Finished], optimal,
            counts[(int)InstanceState.Failed], state == CampaignState.Finished ? 0 : queue.Cores, settings.Priority,
            settings.Options.TimeLimitSeconds, settings.Options.Gap, settings.Submitted, settings.Deadline,
            StorageFault)
        {
            Certified = certified,
            Certify = settings.Options.Certify,
            Seed = settings.Options.Seed,
            Strategies = settings.Options.Strategies,
            SecondsLeft = secondsLeft,
            WorkLimit = settings.Options.WorkLimit,
        };
    }
}
