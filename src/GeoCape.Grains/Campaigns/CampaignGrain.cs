using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Storage;

namespace GeoCape.Grains.Campaigns;

/// <summary>This part serves the cores and the instances; the others change and show the campaign.</summary>
[Reentrant, GrainType("campaign")]
internal sealed partial class CampaignGrain : Grain, ICampaignGrain
{
    private readonly IActivation activation;
    private readonly IGrains grains;
    private readonly Documents documents;
    private readonly ILogger log;
    private readonly string name;
    private readonly Document<StoredCampaign> document;
    private readonly WriteBehind writer;
    private readonly Signal changed = new();
    private readonly SerialQueue changing = new();

    /// <summary>Null until a submission is committed.</summary>
    private Listed? listed;

    /// <summary>Why the stored campaign cannot be read. It can then only be deleted.</summary>
    private string? damage;
    private IDisposable? timer;
    private (string Message, TimeSpan Until)? storageFault;
    private bool hasTurnedAway;
    private int ticksWithoutCores;

    /// <summary>Whether the log has yet to tell its end.</summary>
    private bool isOpen;

    public CampaignGrain(IActivation activation, IGrains grains, Documents documents, ILogger<CampaignGrain> log)
    {
        (this.activation, this.grains, this.documents, this.log) = (activation, grains, documents, log);
        name = activation.Id.Key.ToString();
        document = documents.Campaign(name);
        writer = new WriteBehind(TimeSpan.FromMilliseconds(100), StorePagesAsync, OnWriteFailure);
    }

    private ISchedulerGrain Scheduler => grains.Scheduler;

    private string? StorageFault => storageFault?.Until > TimeProvider.System.Now() ? storageFault.Value.Message : null;

    /// <summary>
    /// While the store fails no more work is started, since its results would only pile up in memory.
    /// </summary>
    private bool HasWork => listed is { IsRunning: true, Queue.HasWork: true } && StorageFault is null;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (await document.ReadAsync() is { } settings)
            {
                await ClaimAsync(settings);
                Start(settings, await CampaignListing.LoadAsync(documents, name, settings.Count));
                await ReviewAsync(listed!.Listing).EndsWithin(UsualReview);
                if (isOpen)
                {
                    log.Campaign(name, "goes on here from its stored state");
                }
            }
        }
        catch (InvalidDataException unreadable)
        {
            damage = unreadable.Message;
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await writer.FlushAsync().EndsWithin(Timing.Heartbeat * 2);
        await writer.CloseAsync().EndsWithin(Timing.Heartbeat * 2);
    }

    public Task<Ticket?> Next(string core, Departure? departure, Grant? grant)
    {
        listed?.Queue.Leave(core, departure);
        var ticket = grant is not null && HasWork ? listed!.Queue.Next(core, grant.ClusterCores) : null;
        hasTurnedAway |= grant is not null && ticket is null;
        CallForCores();
        return Task.FromResult(ticket);
    }

    public Task<Recall> Renew(string core, Ticket ticket) =>
        Task.FromResult(listed is { IsRunning: true } ? listed.Queue.Renew(core, ticket) : Recall.Now);

    public Task Report(string hash, InstanceSummary summary)
    {
        if (summary.Epoch >= listed?.Settings.FirstEpoch && listed.Listing.Works.TryGetValue(hash, out var work))
        {
            listed.Listing.Take(work, summary);
            listed.Queue.Place(work);
            writer.Request(urgent: listed.Queue.IsDone);
        }

        return Task.CompletedTask;
    }

    public Task Reopen(string hash)
    {
        if (listed is not null && listed.Listing.Works.TryGetValue(hash, out var work))
        {
            listed.Queue.Reopen(work);
            CallForCores();
        }

        return Task.CompletedTask;
    }

    public Task ReportStorageFault(string message)
    {
        // A failing write is tried again and again, so the fault lapses soon after the store recovers.
        storageFault = (message, TimeProvider.System.Now() + (Timing.Lease / 2));
        changed.Raise();
        return Task.CompletedTask;
    }

    public Task<Demand> GetDemand() => Task.FromResult(
        HasWork ? Demand.Work : listed is { IsRunning: true, Queue.IsDone: false } ? Demand.None : Demand.Over);

    private void Start(StoredCampaign settings, CampaignListing listing)
    {
        listed = new Listed(settings, listing, new CampaignQueue(settings, listing.Works, TimeProvider.System));
        CarryOn();
    }

    private void CarryOn()
    {
        isOpen |= listed is { IsRunning: true, Queue.IsDone: false };
        timer ??= activation.StartHeartbeat(Tick, Timing.Heartbeat);
        if (Known.Listing.IsDirty)
        {
            writer.Request();
        }

        changed.Raise();
    }

    private Task Tick()
    {
        listed?.Queue.Tick();

        // In a failover the scheduler can lose sight of a campaign, and the reminder comes only once a minute.
        hasTurnedAway |= listed?.Queue.Cores == 0 && ++ticksWithoutCores % 3 == 0;
        CallForCores();
        if (listed is not { IsRunning: true, Queue.IsDone: false })
        {
            timer?.Dispose();
            timer = null;
            changing.RunAsync(WindDownAsync).Ignore();
        }

        return Task.CompletedTask;
    }

    private void CallForCores()
    {
        if (hasTurnedAway && HasWork)
        {
            hasTurnedAway = false;
            Scheduler.Wake(name, listed!.Settings.Priority).Ignore();
        }
    }

    private async Task StorePagesAsync()
    {
        await (listed?.Listing.StoreAsync() ?? Task.CompletedTask);
        changed.Raise();
    }

    private void OnWriteFailure(Exception failure)
    {
        if (failure is InconsistentStateException)
        {
            activation.DeactivateOnIdle();
        }
        else
        {
            ReportStorageFault(failure.Message).Ignore();
        }
    }

    private sealed record Listed(StoredCampaign Settings, CampaignListing Listing, CampaignQueue Queue)
    {
        public bool IsExpired => Settings.Deadline <= DateTimeOffset.UtcNow;

        public bool IsRunning => !Settings.IsStopped && !IsExpired;
    }
}
