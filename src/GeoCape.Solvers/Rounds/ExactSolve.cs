using System.Globalization;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.ArcFlow;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Rounds;

/// <summary>One native solve of an arc-flow model, offering every schedule and bound that it finds.</summary>
/// <param name="Model">
/// Holds every schedule of its space that reaches the goal's target. Its objective is rescaled.
/// </param>
/// <param name="Goal">The incumbent to beat.</param>
/// <param name="Engine">The solver.</param>
internal sealed record ExactSolve(ArcFlowModel Model, Goal Goal, NativeEngine Engine)
{
    /// <summary>Bit 15 in the mask of HiGHS's presolve rules.</summary>
    private const string ProbingRule = "32768";

    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    public double[]? Hint { get; init; }

    /// <summary>Asked with the best gain that it has found itself.</summary>
    public Predicate<double>? ShouldStop { get; init; }

    /// <summary>Whether the model is known to hold a schedule, so that to find none is a fault of the solver.</summary>
    public bool IsFeasible { get; init; }

    /// <summary>
    /// HiGHS set to prove that nothing reaches the target: it prunes at the target and runs no heuristics.
    /// </summary>
    public static ExactSolve Proof(ArcFlowModel model, Goal goal)
    {
        var cutoff = new GainScale(goal.Problem, NativeEngine.Highs).Cutoff(goal.Target - model.Space.Constant);
        return new ExactSolve(model, goal, NativeEngine.Highs)
        {
            Options = new Dictionary<string, string>
            {
                // HiGHS is given the negated objective.
                ["objective_bound"] = (-cutoff).ToString("R", CultureInfo.InvariantCulture),
                ["mip_heuristic_effort"] = "0",
                ["mip_heuristic_run_feasibility_jump"] = "false",
                ["mip_heuristic_run_rins"] = "false",
                ["mip_heuristic_run_rens"] = "false",
                ["mip_heuristic_run_root_reduced_cost"] = "false",

                // Most proofs are a few cuts and restarts at the root. Probing would take half of each restart's time.
                ["presolve_rule_off"] = ProbingRule,
                ["mip_detect_symmetry"] = "false",
            },
        };
    }

    /// <summary>Solves for the rest of a round, which is the strategy's last if the solver finishes.</summary>
    /// <exception cref="SolverCrashException">The solver has failed.</exception>
    public RoundOutcome Run(Round round)
    {
        var scale = new GainScale(Goal.Problem, Engine);
        scale.Rescale(Model.Model);
        var (gain, least) = (Goal.Gain, double.PositiveInfinity);
        var end = round.Solve(new NativeRequest(Engine, Model.Model, default, 0)
        {
            Options = Options,
            Hint = Hint,
            OnSolution = values => Found(Model.ToSchedule(values)),
            OnBound = bound => Bound(Model.Space.Constant + scale.ToBound(bound)),
            ShouldStop = () => ShouldStop?.Invoke(gain) == true,
        });
        if (end == NativeEnd.Infeasible)
        {
            Bound(IsFeasible
                ? throw new SolverCrashException("the solver found no solution of a model that the incumbent solves")
                : Goal.Ceiling);
        }

        return end == NativeEnd.Unfinished ? RoundOutcome.Completed
            : (Goal with { Gain = gain }).RulesOut(least) ? RoundOutcome.Exhausted
            : new(RoundEnd.Exhausted, "the gains differ too much in size for its solver to close the gap");

        void Found(Placement[] schedule)
        {
            gain = Math.Max(gain, ScheduleRules.Gain(round.Problem, schedule));
            round.Offer(schedule);
        }

        // The model leaves out schedules that miss the target, so its bounds say nothing below the goal's ceiling.
        void Bound(double bound) => round.Offer(new Offer { Bound = least = Math.Max(Goal.Ceiling, bound) });
    }
}
