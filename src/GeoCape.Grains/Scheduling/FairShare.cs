using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Scheduling;

/// <summary>
/// Shares cores among the campaigns that have work, so that each one's core time is proportional to its priority.
/// With fewer cores than campaigns they take turns. Nothing here is stored: the cores' heartbeats rebuild it.
/// </summary>
internal sealed class FairShare(TimeProvider clock)
{
    /// <summary>The seconds by which a campaign may run ahead of its share before it hands a core over.</summary>
    private const double Slice = 5;

    private readonly Dictionary<string, Share> shares = [];
    private readonly Dictionary<string, (Share? Share, TimeSpan Heard)> cores = [];
    private TimeSpan chargedUntil = clock.Now();

    public ClusterLoad Load => new(cores.Count, shares.Values.Sum(share => share.Cores));

    public IEnumerable<string> Open => shares.Keys;

    public bool HasWork => shares.Values.Any(share => share.HasWork);

    /// <summary>A grant for each open campaign that had no work when last asked.</summary>
    public List<Grant> Dry => [.. shares.Values.Where(share => !share.HasWork).Select(share => GrantOf(share, 0))];

    public void Wake(string campaign, int priority, bool hasWork = true)
    {
        Charge();
        var share = shares.TryGetValue(campaign, out var known) ? known : shares[campaign] = new Share(campaign);
        if (!share.HasWork)
        {
            // Time without work earns no credit, and time alone on the cluster is no debt.
            var rivals = shares.Values.Where(other => other != share && other.HasWork).ToList();
            share.Served = rivals.Count > 0 ? rivals.Min(other => other.Served) : share.Served;
        }

        (share.Priority, share.HasWork, share.Waking) = (priority, hasWork, share.Waking + 1);
    }

    /// <summary>Notes that a campaign had no work, unless it has been woken since the grant.</summary>
    public void RunDry(Grant grant, bool isOver)
    {
        if (shares.TryGetValue(grant.Campaign, out var share) && share.Waking == grant.Waking)
        {
            (share.HasWork, share.LastDry) = (false, clock.Now());
            if (isOver)
            {
                Remove(grant.Campaign);
            }
        }
    }

    public void Remove(string campaign) => shares.Remove(campaign);

    public Grant? Choose(string core, int siloCores)
    {
        Seat(core, null);
        var neediest = shares.Values.Where(share => share.HasWork).MinBy(share => share.Ahead(share.Cores + 0.5));
        Seat(core, neediest);
        return neediest is null ? null : GrantOf(neediest, siloCores);
    }

    public Recall Renew(string core, string campaign)
    {
        var own = shares.GetValueOrDefault(campaign);
        Seat(core, own);
        var rival =
            shares.Values.Where(share => share != own && share.HasWork).MinBy(share => share.Ahead(share.Cores + 1));
        if (own is null || rival is null || rival.Ahead(rival.Cores + 1) > own.Ahead(own.Cores - 1))
        {
            return Recall.None;
        }

        // A round is cut short only for a campaign that is short of whole cores, and is sure to have work for them.
        var isShort = !rival.HasRun || (rival.Cores + 1.0) / rival.Priority <= (own.Cores - 1.0) / own.Priority;
        return isShort && !(clock.Now() - rival.LastDry < Timing.Lease) ? Hand(core, rival) : Recall.AfterRound;
    }

    public void Retire(string core)
    {
        Seat(core, null);
        cores.Remove(core);
    }

    public bool Knows(string core) => cores.ContainsKey(core);

    public void DropLostCores() =>
        cores.Where(core => clock.Now() - core.Value.Heard > Timing.Lease).ToList().ForEach(core => Retire(core.Key));

    private Recall Hand(string core, Share rival)
    {
        // Counting the core as moved keeps the next heartbeat from recalling another for the same place.
        Seat(core, rival);
        return Recall.Now;
    }

    private Grant GrantOf(Share share, int siloCores) =>
        new(share.Name, share.Waking, Math.Max(cores.Count, siloCores));

    private void Seat(string core, Share? share)
    {
        Charge();
        cores.GetValueOrDefault(core).Share?.Cores -= 1;
        share?.Cores += 1;
        share?.HasRun = true;
        cores[core] = (share, clock.Now());
    }

    private void Charge()
    {
        var seconds = (clock.Now() - chargedUntil).TotalSeconds;
        chargedUntil += TimeSpan.FromSeconds(seconds);
        foreach (var share in shares.Values)
        {
            share.Served += seconds * share.Cores / share.Priority;
        }
    }

    private sealed class Share(string name)
    {
        public string Name => name;

        public int Priority { get; set; } = 1;

        public int Cores { get; set; }

        /// <summary>Core seconds used, divided by the priority.</summary>
        public double Served { get; set; }

        public bool HasWork { get; set; }

        public bool HasRun { get; set; }

        public long Waking { get; set; }

        public TimeSpan? LastDry { get; set; }

        /// <summary>How far it would be served after one more slice on so many cores.</summary>
        public double Ahead(double cores) => Served + (Slice * cores / Priority);
    }
}
