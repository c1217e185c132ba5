using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>
/// Which instance a core takes, during one epoch: a waiting one, or else a share of a running one. All get the first
/// pass in the order of submission. Under a deadline, further turns go where they promise to close most gap.
/// Nothing here is stored: the cores' heartbeats rebuild it.
/// </summary>
internal sealed class CampaignQueue
{
    /// <summary>No turn takes more of the time that is left, so the last one cannot crowd out all others.</summary>
    private const double LargestShare = 0.25;

    private readonly StoredCampaign campaign;
    private readonly SolveOptions options;
    private readonly IReadOnlyDictionary<string, Work> works;
    private readonly TimeProvider clock;
    private readonly SortedDictionary<(double Rank, int Order), Work> waiting = [];
    private readonly Dictionary<Work, (double Rank, int Order)> placeOf = [];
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
        return new Ticket(
            work.Hash, campaign.Epoch, options, isContested ? EndOfTurn(work) : null, work.Opening,
            IsResumed: campaign.Epoch > campaign.FirstEpoch);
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

        if (Work.IsDone(work.Latest, campaign))
        {
            return;
        }

        if (work.Cores > 0 || work.ParkedUntil is not null)
        {
            active.Add(work);
        }
        else
        {
            waiting.Add(placeOf[work] = (RankOf(work), work.Order), work);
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

    /// <summary>
    /// Lower goes first. A gap that falls as 1 / time closes at gap / time a second. That is divided by the time once
    /// more, as a gap that outlasts its turns is likely stuck: time then grows with the square root of the gap.
    /// </summary>
    private double RankOf(Work work)
    {
        var spent = work.Spent.TotalSeconds;
        if (campaign.FirstPassSeconds == 0 || spent < campaign.FirstPassSeconds)
        {
            return double.NegativeInfinity;
        }

        var gap = work.Latest is { } known ? SolveResult.GapOf(known.Gain, known.Bound) : 1;
        return campaign.Deadline is null ? 0 : -gap / (spent * spent);
    }

    /// <summary>A later turn doubles an instance's time, so that long rounds get their chance.</summary>
    private TimeSpan? EndOfTurn(Work work)
    {
        var (spent, firstPass) = (work.Spent.TotalSeconds, campaign.FirstPassSeconds);
        var end = spent < firstPass ? firstPass
            : firstPass > 0 && (campaign.Deadline - clock.GetUtcNow())?.TotalSeconds is { } left
                ? spent + Math.Max(firstPass, Math.Min(spent, left * LargestShare))
                : double.PositiveInfinity;
        return end < campaign.Options.TimeLimitSeconds ? TimeSpan.FromSeconds(end) : null;
    }
}
