using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>
/// Which instance a core takes, during one epoch: a waiting one, earliest pass first, or else a share of a running one.
/// Nothing here is stored: the cores' heartbeats rebuild it.
/// </summary>
internal sealed class CampaignQueue
{
    /// <summary>Under a deadline the passes go on, each so many times longer, so that none waits in vain.</summary>
    private const int PassGrowth = 8;

    private readonly StoredCampaign campaign;
    private readonly SolveOptions options;
    private readonly IReadOnlyDictionary<string, Work> works;
    private readonly TimeProvider clock;
    private readonly SortedDictionary<(int Pass, int Order), Work> waiting = [];
    private readonly Dictionary<Work, (int Pass, int Order)> placeOf = [];
    private readonly HashSet<Work> active = [];
    private readonly Dictionary<string, (Work Work, TimeSpan Heard)> seats = [];

    public CampaignQueue(StoredCampaign campaign, IReadOnlyDictionary<string, Work> works, TimeProvider clock)
    {
        (this.campaign, options, this.works, this.clock) = (campaign, campaign.Options.ToOptions(), works, clock);
        foreach (var work in works.Values)
        {
            (work.Cores, work.ParkedUntil) = (0, null);
            Place(work);
        }
    }

    public int Cores => seats.Count;

    public bool IsDone => waiting.Count == 0 && active.Count == 0;

    public bool HasWork => waiting.Count > 0 || active.Any(work => work.ParkedUntil is null);

    /// <summary>The open instances that have a core, or just had one.</summary>
    public IReadOnlyCollection<Work> Active => active;

    public Ticket? Next(string core, int clusterCores)
    {
        var isContested = waiting.Count + active.Count > clusterCores && waiting.Count + active.Count > 1;
        var work = waiting.Count > 0
            ? waiting.First().Value
            : active.Where(other => other.ParkedUntil is null).MinBy(other => other.Cores);
        if (work is null)
        {
            return null;
        }

        Seat(core, work);
        return new Ticket(work.Hash, campaign.Epoch, options, isContested ? PassOf(work).End : null, work.Opening);
    }

    public void Leave(string core, Departure? departure)
    {
        if (departure?.Ticket.Epoch == campaign.Epoch && works.TryGetValue(departure.Ticket.Hash, out var work))
        {
            work.Spent = departure.Why == Leaving.Lost ? work.Spent : departure.Spent;
            work.ParkedUntil = departure.Why switch
            {
                Leaving.Finished => clock.Now() + Timing.Lease,
                Leaving.Crowded when departure.Ticket.Opening == work.Opening => clock.Now() + Timing.Heartbeat,
                Leaving.Lost => clock.Now() + Timing.Heartbeat,
                _ => work.ParkedUntil,
            };
            Place(work);
        }

        Seat(core, null);
    }

    public Recall Renew(string core, Ticket ticket)
    {
        if (ticket.Epoch != campaign.Epoch || !works.TryGetValue(ticket.Hash, out var work))
        {
            return Recall.Now;
        }

        Seat(core, work);

        // An instance that was added later still gets its first pass before any gets more.
        var isWanted = waiting.Count > 0 && (work.Cores > 1 || (IsNew(waiting.First().Value) && !IsNew(work)));
        return isWanted ? Recall.AfterRound : Recall.None;

        bool IsNew(Work one) => one.Spent.TotalSeconds < campaign.FirstPassSeconds;
    }

    public void Reopen(Work work)
    {
        (work.Opening, work.ParkedUntil) = (work.Opening + 1, null);
        Place(work);
    }

    /// <summary>Hands out again what lost cores held, and what has been parked for long enough.</summary>
    public void Tick()
    {
        var now = clock.Now();
        seats.Where(seat => now - seat.Value.Heard > Timing.Lease).ToList().ForEach(seat => Seat(seat.Key, null));
        active.Where(work => work.ParkedUntil < now).ToList().ForEach(Reopen);
    }

    /// <summary>Files an instance as done, waiting or active, after any change to it.</summary>
    public void Place(Work work)
    {
        active.Remove(work);
        if (placeOf.Remove(work, out var place))
        {
            waiting.Remove(place);
        }

        if (Work.IsDone(work.Latest, campaign.Epoch))
        {
            return;
        }

        if (work.Cores > 0 || work.ParkedUntil is not null)
        {
            active.Add(work);
        }
        else
        {
            waiting.Add(placeOf[work] = (PassOf(work).Index, work.Order), work);
        }
    }

    private void Seat(string core, Work? work)
    {
        if (seats.Remove(core, out var left))
        {
            left.Work.Cores--;
            Place(left.Work);
        }

        if (work is not null)
        {
            seats[core] = (work, clock.Now());
            work.Cores++;
            Place(work);
        }
    }

    private (int Index, TimeSpan? End) PassOf(Work work)
    {
        var index = 0;
        for (var end = campaign.FirstPassSeconds; end > 0 && end < campaign.Options.TimeLimitSeconds; end *= PassGrowth)
        {
            if (work.Spent < TimeSpan.FromSeconds(end))
            {
                return (index, TimeSpan.FromSeconds(end));
            }

            index++;
            if (campaign.Deadline is null)
            {
                break;
            }
        }

        return (index, null);
    }
}
