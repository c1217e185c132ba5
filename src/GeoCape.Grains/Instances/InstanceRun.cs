using GeoCape.Core;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Grains.Instances;

/// <summary>A search whose workers may be lost, and whose options may change between runs. Not thread-safe.</summary>
internal sealed class InstanceRun
{
    private readonly Problem problem;
    private readonly TimeProvider clock;
    private readonly RoundLeases leases;
    private Dictionary<Improvement, double?> coreSecondsAt = [];
    private InstanceSearch search;
    private SolveOptions options;
    private InstanceSummary summary;
    private string release;
    private TimeSpan spentWhenLastHeard;
    private double coreSecondsBefore;
    private long haltedEpoch = -1;

    public InstanceRun(Problem problem, StoredSearch? stored, TimeProvider clock)
    {
        (this.problem, this.clock, leases) = (problem, clock, new RoundLeases(clock));
        options = stored?.Options.ToOptions() ?? new SolveOptions();
        release = stored?.Release ?? ProductVersion.Text;

        // What a strategy remembers is in a form of its own, which another release need not understand.
        var usable = release == ProductVersion.Text ? stored : stored! with { Strategies = [] };
        search = new InstanceSearch(problem, options, usable?.ToSnapshot(), clock);
        summary = stored?.Summary ?? new InstanceSummary(0, 0, null, null, 0, 0, 0, null, null, 0, null, 0);
        coreSecondsBefore = summary.CoreSeconds ?? summary.Seconds;
        Array.ForEach(stored?.Improvements ?? [], step => coreSecondsAt[step.ToImprovement()] = step.CoreSeconds);
    }

    /// <summary>Raised with the strategy that moved the gain or the bound.</summary>
    public event Action<string>? Improved;

    public Knowledge Knowledge => search.Knowledge;

    public TimeSpan Spent => search.Spent;

    /// <summary>Whether every round has reported its end or been given up.</summary>
    public bool IsIdle => leases.IsEmpty;

    public bool IsOver => summary.Fault is not null || search.Verdict is not null;

    /// <summary>The parts of the proof that no chunk holds yet.</summary>
    public PricedPart[] Priced => search.Priced;

    private double CoreSeconds => coreSecondsBefore + leases.CoreTime.TotalSeconds;

    public void ForgetPriced(PricedPart[] stored) => search.ForgetPriced(stored);

    public bool IsRunning(Guid round) => leases.IsRunning(round);

    public Turn Next(Ticket ticket)
    {
        EnterEpoch(ticket);
        if (ticket.Epoch != summary.Epoch || ticket.Epoch <= haltedEpoch)
        {
            return Leave(Leaving.Paused);
        }

        if (IsOver || search.NextRound(ticket.Until) is not { } order)
        {
            return Leave(IsOver ? Leaving.Finished : Spent >= ticket.Until ? Leaving.Paused : Leaving.Crowded);
        }

        leases.Grant(order.Id);
        summary = summary with { LastWorkedEpoch = ticket.Epoch };
        (spentWhenLastHeard, release) = (Spent, ProductVersion.Text);
        return new Turn(order, Knowledge, options.TimeLimit - Spent, default, Spent);
    }

    public Turn Leave(Leaving why) => new(null, null, default, IsOver ? Leaving.Finished : why, Spent);

    /// <summary>Notes that a round's worker is alive.</summary>
    public void Hear(Guid round) => spentWhenLastHeard = leases.Renew(round) ? Spent : spentWhenLastHeard;

    public void Take(RoundReport report, bool isLast)
    {
        foreach (var offer in report.Offers)
        {
            Change(report.Strategy, () => search.Accept(report.Strategy, offer, report.Round));
        }

        if (isLast)
        {
            if (report.Outcome is { } outcome)
            {
                Change(report.Strategy, () => search.EndRound(report.Round, outcome));
            }

            search.Abandon(report.Round);
            leases.Release(report.Round);
        }
    }

    /// <summary>Goes on from whatever is better in a result, as far as a check confirms it.</summary>
    /// <returns>False where it can have nothing to add.</returns>
    public bool WarmStart(SolveResult start)
    {
        if (start.Gain <= Knowledge.Gain && start.Bound >= Knowledge.Bound && search.IsCertified)
        {
            return false;
        }

        CancelRounds();
        Change("warm start", () => search.Adopt(start));
        return true;
    }

    /// <summary>Frees the work of silent cores. The time since the last sign of life is given back.</summary>
    public void DropLostRounds()
    {
        if (leases.Expire() is { Count: > 0 } lost)
        {
            var wasRunning = lost.Exists(lease => lease.WasRunning);
            lost.ForEach(lease => search.Abandon(lease.Round));
            if (wasRunning && !leases.HasRunning)
            {
                Restart(search.Snapshot() with { Seconds = spentWhenLastHeard.TotalSeconds });
            }
        }
    }

    public void Halt(long epoch)
    {
        haltedEpoch = Math.Max(haltedEpoch, epoch);
        if (summary.Epoch <= epoch)
        {
            CancelRounds();
        }
    }

    /// <summary>The state to store, as a new revision.</summary>
    public StoredSearch Checkpoint()
    {
        // When the time is up, the rounds under way still get to hand in what they have.
        var verdict = search.Verdict is StopReason.Time && leases.HasRunning ? null : search.Verdict;
        summary = summary with
        {
            Revision = summary.Revision + 1,
            Verdict = summary.Fault is null ? verdict : null,
            Gain = Knowledge.Gain,
            Bound = Knowledge.Bound,
            Seconds = Spent.TotalSeconds,
            OpenSubproblems = verdict is StopReason.Optimal ? 0 : search.OpenSubproblems,
            IsCertified = search.IsCertified,
            CoreSeconds = CoreSeconds,
            LastImprovedSeconds = search.Improvements is [.., var last] ? last.Seconds : null,
        };

        // The search thins out a long history.
        coreSecondsAt = search.Improvements.Distinct().ToDictionary(step => step, coreSecondsAt.GetValueOrDefault);
        return StoredSearch.Of(summary, options, release, search.Snapshot(), coreSecondsAt);
    }

    /// <summary>
    /// Goes on under a later epoch's options. A proof stands, and keeps the options that made it, unless it rests on a
    /// solver and a certified one is asked for.
    /// </summary>
    private void EnterEpoch(Ticket ticket)
    {
        if (ticket.Epoch <= summary.Epoch)
        {
            return;
        }

        CancelRounds();
        var (isProved, earlier) = (summary.Epoch > 0 && search.Verdict is StopReason.Optimal, options);
        summary = summary with { Epoch = ticket.Epoch };
        if (isProved && (search.IsCertified || !ticket.Options.Certify))
        {
            return;
        }

        options = ticket.Options;
        var snapshot = search.Snapshot();
        var isSameSearch = options.Seed == earlier.Seed && options.Strategies.ToHashSet().SetEquals(earlier.Strategies);
        if (!isSameSearch && snapshot.Seconds > 0 && !ticket.IsResumed)
        {
            // Submitted again with other strategies or another seed, it has the whole time limit before it.
            var known = new Improvement(0, "earlier run", Knowledge.Gain, Knowledge.Bound);
            (coreSecondsAt[known], coreSecondsBefore) = (0, -leases.CoreTime.TotalSeconds);
            Restart(snapshot with { Seconds = 0, Strategies = [], Notes = [], Improvements = [known] });
        }
        else if (Spent >= options.TimeLimit)
        {
            // No round will run under these options, so the result goes on naming those that made it.
            options = earlier with { TimeLimit = Spent < earlier.TimeLimit ? Spent : earlier.TimeLimit };
            Restart(snapshot);
        }
        else
        {
            Restart(isSameSearch ? snapshot : snapshot with { Strategies = [], Notes = [] });
        }
    }

    private void Restart(SearchSnapshot snapshot) => search = new InstanceSearch(problem, options, snapshot, clock);

    private void Change(string strategy, Action change)
    {
        var before = Knowledge;
        try
        {
            change();
        }
        catch (BoundFaultException fault)
        {
            summary = summary with { Fault = summary.Fault ?? fault.Message };
        }

        if (Knowledge.Gain > before.Gain)
        {
            var first = summary.FirstScheduleSeconds ?? Spent.TotalSeconds;
            summary = summary with { GainBy = strategy, FirstScheduleSeconds = first };
        }

        summary = Knowledge.Bound < before.Bound ? summary with { BoundBy = strategy } : summary;
        if (Knowledge.Gain > before.Gain || Knowledge.Bound < before.Bound)
        {
            summary = summary with { LastImproved = clock.GetUtcNow() };
            foreach (var step in search.Improvements.Reverse().TakeWhile(step => !coreSecondsAt.ContainsKey(step)))
            {
                coreSecondsAt[step] = CoreSeconds;
            }

            Improved?.Invoke(strategy);
        }

        if (summary.Fault is not null || search.Verdict is StopReason.Optimal or StopReason.Gap)
        {
            CancelRounds();
        }
    }

    private void CancelRounds() => leases.CancelAll().ForEach(search.Abandon);
}
