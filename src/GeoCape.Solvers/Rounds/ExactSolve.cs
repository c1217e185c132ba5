using System.Globalization;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Pricing;

namespace GeoCape.Solvers.Rounds;

internal enum SolveEnd
{
    Unfinished,

    /// <summary>Nothing in the space beats the goal or the schedules offered.</summary>
    Closed,

    /// <summary>The solver is done, but at this scale its tolerances leave room for a better schedule.</summary>
    Imprecise,
}

/// <summary>One native solve of an arc-flow model, offering every schedule that it finds.</summary>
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

    /// <summary>Takes each bound on the schedules of the model's space.</summary>
    public Action<double>? OnBound { get; init; }

    /// <summary>Takes each schedule with its gain, in place of offering it.</summary>
    public Action<Placement[], double>? OnSchedule { get; init; }

    public Func<bool>? ShouldStop { get; init; }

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
    public RoundOutcome Finish(Round round) => Run(round, round.Remaining) switch
    {
        SolveEnd.Unfinished => RoundOutcome.Completed,
        SolveEnd.Closed => RoundOutcome.Exhausted,
        _ => RoundOutcome.Exhausted with
        {
            Message = "the gains differ too much in size for its solver to close the gap",
        },
    };

    public SolveEnd Run(Round round, TimeSpan limit)
    {
        var scale = new GainScale(Goal.Problem, Engine);
        scale.Rescale(Model.Model);
        var (gain, least) = (Goal.Gain, double.PositiveInfinity);

        // The model leaves out schedules that miss the target, so its bounds say nothing below the goal's ceiling.
        var request = new NativeRequest(
            Engine, Model.Model, limit > TimeSpan.Zero ? limit : TimeSpan.Zero, round.Order.Seed)
        {
            Options = Options,
            Hint = Hint,
            OnSolution = values => gain = Math.Max(gain, Found(round, Model.ToSchedule(values))),
            OnBound = bound => Bound(Model.Space.Constant + scale.ToBound(bound)),
            ShouldStop = ShouldStop,
        };
        var end = round.Native.Solve(request, round.Cancellation);
        if (end == NativeEnd.Infeasible)
        {
            Bound(Goal.Ceiling);
        }

        return end == NativeEnd.Unfinished ? SolveEnd.Unfinished
            : (Goal with { Gain = gain }).RulesOut(least) ? SolveEnd.Closed
            : SolveEnd.Imprecise;

        void Bound(double bound)
        {
            least = Math.Max(Goal.Ceiling, bound);
            OnBound?.Invoke(least);
        }
    }

    private double Found(Round round, Placement[] schedule)
    {
        var gain = ScheduleRules.Gain(round.Problem, schedule);
        if (OnSchedule is null)
        {
            round.Offer(new Offer { Schedule = schedule });
        }
        else
        {
            OnSchedule(schedule, gain);
        }

        return gain;
    }
}
