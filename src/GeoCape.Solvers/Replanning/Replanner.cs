using GeoCape.Core;
using GeoCape.Core.Proofs;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Replanning;

/// <summary>Solves a replan, starting from what is left of the previous plan.</summary>
/// <remarks>It needs no silo: a replan stores nothing, and is usually over before one has started.</remarks>
internal static class Replanner
{
    /// <summary>Blocks until it is done. Cancelling gives the best plan so far.</summary>
    /// <exception cref="BadInputException">A strategy is unknown.</exception>
    public static SolveResult Solve(Replan replan, SolveOptions options, CancellationToken cancellation)
    {
        var problem = replan.Problem;
        options = options with { Threads = options.Threads ?? Environment.ProcessorCount };
        var solved = Solver.SolveFrom(replan.Instance, StartOf(replan), options, null, cancellation);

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

    /// <summary>The salvaged plan. The previous prices are a good first guess for what is still to be had.</summary>
    private static SolveResult StartOf(Replan replan)
    {
        var (problem, before) = (replan.Problem, replan.Previous.Result);
        var rows = before.InstrumentPrices ?? (before.Prices is { } only ? [only] : []);
        var ofRequest = before.Requests.ToLookup(request => request.Id, request => request.Price);
        var root = rows.Count != problem.InstrumentCount ? null : new ProofNode
        {
            Prices = [.. rows.Select(Ahead)],
            RowPrices =
            [
                .. problem.Budgets.Select((_, at) => Allowed(before.Budgets.ElementAtOrDefault(at)?.Price)),
                .. problem.Requests.Select(request => request.Wanted > 0 ? Allowed(ofRequest[request.Id].Max()) : 0),
            ],
        };
        return ResultRows.Fill(before with { Proof = null }, problem, replan.Salvaged, root);

        double[] Ahead(IReadOnlyList<double> prices) =>
        [
            .. Enumerable.Range(0, problem.Slots)
                .Select(slot => slot < replan.Instance.Earliest ? 0 : Allowed(prices.ElementAtOrDefault(slot))),
        ];

        static double Allowed(double? price) => Math.Clamp(price ?? 0, 0, Limits.Value);
    }
}
