using System.Diagnostics;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Solvers.Replanning;

/// <summary>
/// Solves a derived instance from what is left of the previous plan, and then changes as little as it can.
/// </summary>
/// <remarks>It needs no silo: a replan stores nothing, and is usually over before one has started.</remarks>
internal sealed class Replanner
{
    /// <summary>The search for fewer changes gets this long, or as long as the solve took if that is longer.</summary>
    private const double LeastPolishSeconds = 0.4;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly InstanceSearch search;
    private readonly Placement[] previous;
    private readonly Placement[] salvaged;

    /// <param name="problem">The derived instance.</param>
    /// <param name="before">The previous result, whose scenes and modes the instance must have.</param>
    /// <param name="options">How to solve.</param>
    /// <exception cref="Core.BadInputException">A strategy is unknown.</exception>
    public Replanner(Problem problem, SolveResult before, SolveOptions options)
    {
        this.problem = problem;
        this.options = options with { Threads = options.Threads ?? Environment.ProcessorCount };
        previous = [.. before.Observations.Select(seen => problem.ToPlacement(seen)!.Value)];
        salvaged = Salvage.Of(problem, previous);
        search = new InstanceSearch(problem, this.options);
        search.Accept("warm start", new Offer { Schedule = salvaged, Prices = StartingPrices(before.Prices) });
    }

    /// <summary>What the still feasible part of the previous plan earns.</summary>
    public double SalvagedGain => ScheduleRules.Gain(problem, salvaged);

    /// <summary>Blocks until it is done. Cancelling gives the best plan so far.</summary>
    public SolveResult Solve(CancellationToken cancellation)
    {
        new LocalWorkers(problem, search).Run(options.Threads!.Value, cancellation);
        var solved = search.ToResult(InstanceFile.Hash(problem.Instance));
        var clock = Stopwatch.StartNew();

        // Where the search gained nothing, what is left of the previous plan is the least change.
        var hasGained = Tolerance.Exceeds(solved.Gain, SalvagedGain);
        var schedule = hasGained ? search.Knowledge.Schedule : salvaged;
        if (hasGained && !cancellation.IsCancellationRequested)
        {
            var left = options.TimeLimit.TotalSeconds - solved.Seconds;
            var budget = TimeSpan.FromSeconds(Math.Max(LeastPolishSeconds, Math.Min(solved.Seconds, left)));
            schedule = LeastChange.Apply(problem, schedule, previous, search.Knowledge.Prices, budget, cancellation);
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

    /// <summary>The previous prices are a good first guess for the slots that are still to be had.</summary>
    private double[]? StartingPrices(IReadOnlyList<double>? prices) => prices is null ? null :
    [
        .. Enumerable.Range(0, problem.Slots).Select(slot =>
            slot < problem.Instance.Earliest || slot >= prices.Count ? 0 : Math.Clamp(prices[slot], 0, Limits.Value)),
    ];
}
