using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using Orleans.Concurrency;

namespace GeoCape.Grains.Scheduling;

/// <summary>Cores keep calling it, so it comes back after any failure, and brings the campaigns back with it.</summary>
[Reentrant, GrainType("scheduler")]
internal sealed class SchedulerGrain(IActivation activation, IGrains grains, Documents documents)
    : Grain, ISchedulerGrain
{
    private readonly Document<StoredRegistry> document = documents.Registry();
    private readonly FairShare shares = new(TimeProvider.System);
    private readonly Signal woken = new();
    private readonly SerialQueue writing = new();
    private readonly HashSet<string> beingAsked = [];
    private Dictionary<string, int> priorities = [];

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        priorities = (await document.ReadAsync())?.Priorities ?? [];
        foreach (var (campaign, priority) in priorities)
        {
            shares.Wake(campaign, priority, hasWork: false);
        }

        activation.StartHeartbeat(Tick, TimeSpan.Zero);
    }

    public async Task Wake(string campaign, int priority)
    {
        if (priorities.GetValueOrDefault(campaign) != priority)
        {
            await StoreAsync(changed => changed[campaign] = priority);
        }

        shares.Wake(campaign, priority);
        woken.Raise();
    }

    public async Task Remove(string campaign)
    {
        await StoreAsync(changed => changed.Remove(campaign));
        shares.Remove(campaign);
    }

    public Task<string[]> List(bool openOnly) =>
        Task.FromResult<string[]>([.. (openOnly ? shares.Open : priorities.Keys).Order(StringComparer.Ordinal)]);

    public async Task<Grant?> Choose(string core, int siloCores, Grant? spent)
    {
        if (spent is not null)
        {
            shares.RunDry(spent, isOver: false);
        }

        if (shares.Choose(core, siloCores) is { } grant)
        {
            return grant;
        }

        await woken.WaitAsync(() => shares.HasWork || !shares.Knows(core), Timing.Heartbeat * 2);
        return shares.Knows(core) ? shares.Choose(core, siloCores) : null;
    }

    public Task<Recall> Renew(string core, string campaign) => Task.FromResult(shares.Renew(core, campaign));

    public Task Retire(string core)
    {
        shares.Retire(core);
        woken.Raise();
        return Task.CompletedTask;
    }

    public Task<ClusterLoad> GetLoad() => Task.FromResult(shares.Load);

    private Task StoreAsync(Action<Dictionary<string, int>> change) => writing.RunAsync(async () =>
    {
        var changed = new Dictionary<string, int>(priorities);
        change(changed);
        await document.WriteAsync(new StoredRegistry(changed));
        priorities = changed;
    });

    private Task Tick()
    {
        shares.DropLostCores();
        shares.Dry.Where(grant => beingAsked.Add(grant.Campaign)).ToList().ForEach(grant => AskAsync(grant).Ignore());
        return Task.CompletedTask;
    }

    /// <summary>
    /// A campaign wakes the scheduler when it has work again; asking covers the case that its silo died.
    /// </summary>
    private async Task AskAsync(Grant dry)
    {
        try
        {
            var demand = await grains.Campaign(dry.Campaign).GetDemand();
            if (demand == Demand.Work && priorities.TryGetValue(dry.Campaign, out var priority))
            {
                await Wake(dry.Campaign, priority);
            }
            else if (demand == Demand.Over)
            {
                shares.RunDry(dry, isOver: true);
            }
        }
        finally
        {
            beingAsked.Remove(dry.Campaign);
        }
    }
}
