using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Rounds;

/// <summary>
/// A round that hands the whole instance, reduced by its prices and its incumbent, to a native solver.
/// </summary>
internal static class WholeProof
{
    /// <summary>A model larger than this for the time at hand would not get through its first LP.</summary>
    private const int VariablesPerSecond = 2_500;

    /// <summary>This, and the length of its rounds, keep a native solver within about half a gibibyte.</summary>
    private const int LargestModel = 250_000;

    public static int MostVariables(Round round) =>
        (int)Math.Clamp(VariablesPerSecond * round.Order.Budget.TotalSeconds, 16 * VariablesPerSecond, LargestModel);

    /// <param name="round">The round.</param>
    /// <param name="keepsIncumbent">Whether the model must hold the incumbent too, to start from it.</param>
    /// <param name="prepare">Chooses the engine and its options.</param>
    public static RoundOutcome Run(Round round, bool keepsIncumbent, Func<ArcFlowModel, Goal, ExactSolve> prepare)
    {
        var space = SearchSpace.Whole(round.Problem);
        if (space.IsHuge && round.Knowledge is { Prices: not null } now
            && now.Bound - now.Gain > Scales.Largest(round.Problem))
        {
            // A slack of a whole pair deletes next to nothing, and finding that out would take a second.
            return RoundOutcome.Deferred;
        }

        var priced = new PricedSpace(space, SharedPrices.KnownOrMade(space, round));
        var known = round.Knowledge;
        var goal = new Goal(round.Problem, known.Gain);
        var least = keepsIncumbent ? goal.Gain : goal.Target;
        if (ArcFlowModel.Reaching(priced, least, MostVariables(round)) is not { } model)
        {
            return RoundOutcome.Deferred;
        }

        var ownGain = goal.Gain;
        var solve = prepare(model, goal) with
        {
            Hint = keepsIncumbent ? model.ToValues(known.Schedule) : null,
            OnBound = bound => round.Offer(new Offer { Bound = bound }),
            OnSchedule = (schedule, gain) =>
            {
                ownGain = Math.Max(ownGain, gain);
                round.Offer(new Offer { Schedule = schedule });
            },

            // A solver cannot be told of another worker's schedule, and one that much better makes a far smaller model.
            ShouldStop = () => round.Knowledge.Gain - ownGain > 0.2 * (priced.Bound - goal.Gain),
        };
        return solve.Finish(round);
    }
}
