using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Solvers.Replanning;

/// <summary>Solves a replan, starting from what is left of the previous plan.</summary>
/// <remarks>It needs no silo: a replan stores nothing, and is usually over before one has started.</remarks>
internal static class Replanner
{
    /// <summary>Blocks until it is done. Cancelling gives the best plan so far.</summary>
    /// <exception cref="BadInputException">A strategy is unknown.</exception>
    public static SolveResult Solve(Replan replan, SolveOptions options, CancellationToken cancellation)
    {
        var (problem, threads) = (replan.Problem, options.Threads ?? Environment.ProcessorCount);
        var search = new InstanceSearch(problem, options with { Threads = threads });
        search.Accept("warm start", new Offer { Schedule = replan.Salvaged, Prices = StartingPrices(replan) });
        new LocalWorkers(problem, search).Run(threads, cancellation);
        var solved = search.ToResult(InstanceFile.Hash(problem.Instance));

        // Where the search gained nothing, what is left of the previous plan is the least change.
        return Tolerance.Exceeds(solved.Gain, ScheduleRules.Gain(problem, replan.Salvaged))
            ? solved
            : WithSchedule(problem, solved, replan.Salvaged);
    }

    /// <summary>A result's bound and proof with another feasible schedule.</summary>
    /// <exception cref="BoundFaultException">That schedule disproves the bound.</exception>
    public static SolveResult WithSchedule(Problem problem, SolveResult solved, Placement[] schedule)
    {
        var gain = ScheduleRules.Gain(problem, schedule);
        if (!problem.Closes(gain, solved.Bound))
        {
            throw new BoundFaultException("replan", solved.Bound, gain);
        }

        var result = ResultRows.Fill(solved, problem, schedule, ResultRows.Root(solved)) with
        {
            Gain = gain,

            // The two differ by no more than the tolerance where this takes the gain.
            Bound = Math.Max(solved.Bound, gain),
        };
        return result.IsOptimal ? result with { StopReason = StopReason.Optimal } : result;
    }

    /// <summary>The previous prices are a good first guess for the slots that are still to be had.</summary>
    private static double[]? StartingPrices(Replan replan) => replan.Previous.Result.Prices is not { } prices ? null :
    [
        .. Enumerable.Range(0, replan.Problem.Slots).Select(slot =>
            slot < replan.Instance.Earliest || slot >= prices.Count ? 0 : Math.Clamp(prices[slot], 0, Limits.Value)),
    ];
}
