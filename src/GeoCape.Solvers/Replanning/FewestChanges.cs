using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Replanning;

/// <summary>
/// Of the plans that gain as much as a solved one, looks for that with the fewest changes: by a second short search, in
/// which a change has a tiny cost.
/// </summary>
internal static class FewestChanges
{
    /// <summary>In units of work, each about a second.</summary>
    private const double LeastWork = 0.4;

    /// <summary>The result with its own bound and proof, and a schedule of no less gain.</summary>
    public static SolveResult Apply(
        Replan replan, SolveResult solved, SolveOptions options, CancellationToken cancellation)
    {
        var (problem, previous) = (replan.Problem, replan.Previous.Result.Observations);
        var hasGained = Tolerance.Exceeds(solved.Gain, ScheduleRules.Gain(problem, replan.Salvaged));
        if (!hasGained || problem.Changes is not null || cancellation.IsCancellationRequested)
        {
            return solved;
        }

        var changes = ChangesIn(solved.Observations);
        var priced = replan.Instance with { Changes = new Changes(Cost(problem, changes), [.. previous.Distinct()]) };
        var closer = Solver.SolveFrom(priced, solved with { Proof = null }, Brief(options, solved), null, cancellation);
        var schedule = ScheduleRules.WithoutIsolated(
            problem, closer.Observations.Select(seen => problem.ToPlacement(seen)!.Value));
        var gain = ScheduleRules.Gain(problem, schedule);
        var isCloser = ChangesIn([.. schedule.Select(problem.ToObservation)]) < changes;
        var result = Tolerance.Exceeds(gain, solved.Gain) || (isCloser && !Tolerance.Exceeds(solved.Gain, gain))
            ? Replanner.WithSchedule(problem, solved, schedule)
            : solved;
        return result with { Seconds = solved.Seconds + closer.Seconds };

        int ChangesIn(IReadOnlyList<Observation> plan) => plan.Except(previous).Count() + previous.Except(plan).Count();
    }

    /// <summary>
    /// A power of ten at which all the changes together cost less than one step of gain. Where that step is too fine
    /// for a search to work below it, some gain may be traded, and such a schedule is turned down.
    /// </summary>
    private static double Cost(Problem problem, int changes) =>
        Math.Pow(10, Math.Floor(Math.Log10(Math.Max(problem.Step.Size, 1e-3 * problem.Unit) / (changes + 1))));

    /// <summary>As long as the first search took, or a tenth of a work limit, within the time that is left.</summary>
    private static SolveOptions Brief(SolveOptions options, SolveResult solved) => new()
    {
        Threads = options.Threads,
        Seed = options.Seed,
        WorkLimit = Math.Max(LeastWork, options.WorkLimit / 10 ?? solved.Seconds),
        TimeLimit = TimeSpan.FromSeconds(Math.Max(LeastWork, options.TimeLimit.TotalSeconds - solved.Seconds)),
    };
}
