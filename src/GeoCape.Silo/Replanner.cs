using System.Diagnostics;
using GeoCape.Core.Formats;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Replanning;

namespace GeoCape.Silo;

/// <summary>
/// Solves a derived instance from what is left of the previous plan, and then changes as little as it can.
/// </summary>
internal sealed class Replanner
{
    /// <summary>The search for fewer changes gets this long, or as long as the solve took if that is longer.</summary>
    private const double LeastPolishSeconds = 0.4;

    private readonly Problem problem;
    private readonly Placement[] previous;
    private readonly SolveResult start;

    /// <param name="problem">The derived instance.</param>
    /// <param name="before">The previous result, whose scenes and modes the instance must have.</param>
    public Replanner(Problem problem, SolveResult before)
    {
        this.problem = problem;
        previous = [.. before.Observations.Select(seen => problem.ToPlacement(seen)!.Value)];
        var salvaged = Salvage.Of(problem, previous);
        start = before with
        {
            Gain = ScheduleRules.Gain(problem, salvaged),
            Observations = [.. salvaged.Select(problem.ToObservation)],

            // The previous prices are a good first guess for the slots that are still to be had.
            Prices = before.Prices?
                .Select((price, slot) => slot < problem.Instance.Earliest ? 0 : Math.Clamp(price, 0, Limits.Value))
                .ToList(),
        };
    }

    /// <summary>What the still feasible part of the previous plan earns.</summary>
    public double SalvagedGain => start.Gain;

    /// <summary>Cancelling gives the best plan so far.</summary>
    public async Task<SolveResult> SolveAsync(
        EmbeddedSolver solver, SolveOptions options, CancellationToken cancellation)
    {
        var solved = (await solver.SolveAsync([(problem.Instance, start)], options, cancellation))[0];
        var clock = Stopwatch.StartNew();
        var budget =
            Math.Max(LeastPolishSeconds, Math.Min(solved.Seconds, options.TimeLimit.TotalSeconds - solved.Seconds));

        // Where the search gained nothing, what is left of the previous plan is the least change.
        var hasGained = solved.Gain > start.Gain + 1e-9;
        Placement[] schedule =
            [.. (hasGained ? solved : start).Observations.Select(seen => problem.ToPlacement(seen)!.Value)];
        if (hasGained && !cancellation.IsCancellationRequested)
        {
            schedule = LeastChange.Apply(
                problem, schedule, previous, solved.Prices?.ToArray(), TimeSpan.FromSeconds(budget), cancellation);
        }

        var gain = ScheduleRules.Gain(problem, schedule);
        var result = solved with
        {
            Gain = gain,
            Bound = Math.Max(solved.Bound, gain),
            Seconds = solved.Seconds + clock.Elapsed.TotalSeconds,
            Observations = [.. schedule.OrderBy(seen => seen.Slot).Select(problem.ToObservation)],
        };
        return result.IsOptimal ? result with { StopReason = StopReason.Optimal } : result;
    }
}
