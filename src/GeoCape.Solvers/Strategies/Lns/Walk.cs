using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Beam;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Lns;

/// <summary>
/// One round's current schedule. It moves to others as good, and to the incumbent whenever that improves.
/// </summary>
internal sealed class Walk(Round round, float[] prices, Random random)
{
    private const int MostVariables = 30_000;
    private const int PriceIterations = 200;
    private const int Sweeps = 500;
    private const double BeamShare = 0.75;
    private const int BeamWidth = 100;
    private const float BeamNoise = 0.01f;

    private static readonly TimeSpan ExactTime = TimeSpan.FromMilliseconds(300);
    private static readonly Dictionary<string, string> QuickStart = new()
    {
        ["linearization_level"] = "2",
        ["cp_model_probing_level"] = "0",
        ["symmetry_level"] = "0",
        ["max_presolve_iterations"] = "1",
    };

    private Placement[] schedule = [];
    private double gain;
    private double best = -1;

    public Placement[] Current()
    {
        if (round.Knowledge is var known && Tolerance.Exceeds(known.Gain, best))
        {
            (schedule, gain, best) = (known.Schedule, known.Gain, known.Gain);
        }

        return schedule;
    }

    /// <summary>Looks for a schedule at least as good: mostly by a beam search, and else by negotiation.</summary>
    public void Search(SearchSpace part)
    {
        var floor = gain - (part.Scale * 1e-4);
        var priced = Price(part, floor);
        if (priced.Slack(floor) < 0)
        {
            return;
        }

        if (random.NextDouble() >= BeamShare || !BeamTables.Suit(part))
        {
            new Annealing(priced.Reduce(floor), priced.Prices, Temper.For(part, random.Next(2)), random)
                .Run(Sweeps, () => round.IsOver ? 1 : 0, floor, round.Problem.Step.RoundDown(priced.Bound), MoveTo);
        }
        else if (new BeamSearch(new BeamTables(priced))
                .Run(BeamWidth, floor, BeamNoise, random, () => round.IsOver) is { } found
            && ScheduleRules.Gain(round.Problem, found) >= floor)
        {
            MoveTo(found);
        }
    }

    /// <returns>Whether the part is now known to hold nothing better.</returns>
    public bool Solve(SearchSpace part)
    {
        var goal = new Goal(round.Problem, gain);
        var priced = Price(part, goal.Target);
        if (priced.Slack(goal.Target) < 0)
        {
            return true;
        }

        if (ArcFlowModel.Reaching(priced, gain, MostVariables) is not { } model)
        {
            return false;
        }

        var solve = new ExactSolve(model, goal, NativeEngine.CpSat)
        {
            Hint = model.ToValues(schedule),
            Options = QuickStart,
            OnSchedule = (found, foundGain) =>
            {
                if (foundGain >= gain)
                {
                    MoveTo(found);
                }
            },
        };
        return solve.Run(round, round.Remaining < ExactTime ? round.Remaining : ExactTime) != SolveEnd.Unfinished;
    }

    private PricedSpace Price(SearchSpace part, double target) =>
        PricedSpace.Improve(part, prices, Pace.Quick, PriceIterations, target, () => round.IsOver);

    private void MoveTo(Placement[] found)
    {
        (schedule, gain) =
            (ScheduleRules.WithoutIsolated(round.Problem, found), ScheduleRules.Gain(round.Problem, found));
        if (Tolerance.Exceeds(gain, best))
        {
            best = gain;
            round.Offer(new Offer { Schedule = schedule });
        }
    }
}
