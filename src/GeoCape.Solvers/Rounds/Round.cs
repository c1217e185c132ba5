using System.Diagnostics;
using System.Globalization;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Rounds;

/// <summary>
/// What a strategy works with during one round. Its clock starts when it is made, on the thread that is to run it.
/// </summary>
internal sealed class Round(
    Problem problem, RoundOrder order, IRoundLink link, INativeSolver native, CancellationToken cancellation)
{
    /// <summary>HiGHS counts no work but its nodes, of which it takes about so many in a second.</summary>
    private const double NodesPerUnit = 50;
    private const double StepsPerTick = Work.StepsPerUnit / TimeSpan.TicksPerSecond;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long workBefore = Work.Done;

    /// <summary>News comes at no fixed point of the work, so a round that counts work keeps its own books.</summary>
    private readonly Ledger? own = order.CountsWork ? new Ledger(problem, link.Knowledge) : null;

    public Problem Problem => problem;

    public RoundOrder Order => order;

    public Parameters Parameters { get; } = ParameterText.Parse(order.Parameters);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The newest incumbent, bound and prices; they may change at any moment.</summary>
    public Knowledge Knowledge => own?.Knowledge ?? link.Knowledge;

    /// <summary>What it takes to beat the incumbent.</summary>
    public Goal Goal => new(problem, Knowledge.Gain);

    /// <summary>In the units of a work limit.</summary>
    public double Worked => (Work.Done - workBefore) / Work.StepsPerUnit;

    /// <summary>Time, or where the order counts work, a second for each unit of that.</summary>
    public TimeSpan Elapsed => order.CountsWork
        ? TimeSpan.FromTicks((long)((Work.Look() - workBefore) / StepsPerTick))
        : Stopwatch.GetElapsedTime(started);

    public TimeSpan Remaining => order.Budget - Elapsed;

    public bool IsOver => cancellation.IsCancellationRequested || Elapsed >= order.Budget || IsSolved;

    /// <summary>The share of the budget used; 1 once cancelled.</summary>
    public double Progress => IsOver ? 1 : Elapsed / order.Budget;

    /// <summary>The whole instance, at its usual scale.</summary>
    public SearchSpace Whole => SearchSpace.Whole(problem) with { Parameters = Parameters };

    /// <summary>The same at the scale that suits its gap.</summary>
    public SearchSpace Scaled
    {
        get
        {
            var gap = Knowledge.Prices is null ? 0 : Knowledge.Bound - Knowledge.Gain;
            return SearchSpace.Whole(problem, gap) with { Parameters = Parameters };
        }
    }

    private bool IsSolved => own is not null && !order.Certifies
        && (Tolerance.Closes(Knowledge.Bound, Knowledge.Gain, problem.Unit)
            || SolveResult.GapOf(Knowledge.Gain, Knowledge.Bound) <= order.Gap);

    /// <summary>A clock for a run that has a length of its own, and is only to end with the round.</summary>
    public double UntilOver() => IsOver ? 1 : 0;

    public void Offer(Placement[] schedule) => Offer(new Offer { Schedule = schedule });

    public void Offer(Offer offer)
    {
        var before = Knowledge;
        try
        {
            if (own is not null && own.Take(order.Strategy, offer) is null && ReferenceEquals(before, own.Knowledge))
            {
                return;
            }
        }
        catch (BoundFaultException)
        {
            // The owner comes to the same fault, and it is the one to stop the search.
        }

        link.Offer(offer);
    }

    /// <summary>Runs a native solver for the rest of the round.</summary>
    public NativeEnd Solve(NativeRequest request)
    {
        var left = Remaining > TimeSpan.Zero ? Remaining : TimeSpan.Zero;
        if (!order.CountsWork)
        {
            return native.Solve(request with { TimeLimit = left, Seed = order.Seed }, cancellation);
        }

        var (name, limit) = request.Engine == NativeEngine.CpSat
            ? ("max_deterministic_time", left.TotalSeconds)
            : ("mip_max_nodes", Math.Ceiling(Math.Min(1e9, NodesPerUnit * left.TotalSeconds)));
        var options = new Dictionary<string, string>(request.Options)
        {
            [name] = limit.ToString("0.######", CultureInfo.InvariantCulture),
        };
        var end = native.Solve(
            request with { TimeLimit = TimeSpan.FromDays(20), Seed = order.Seed, Options = options }, cancellation);
        Work.Spend(end == NativeEnd.Unfinished ? left.Ticks * StepsPerTick : 0);
        return end;
    }
}
