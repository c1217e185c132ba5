using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.ArcFlow;

namespace GeoCape.Solvers.Rounds;

/// <summary>
/// A round that hands the whole instance, reduced by its prices and its incumbent, to a native solver.
/// </summary>
internal static class ReducedSolve
{
    /// <param name="round">The round.</param>
    /// <param name="keepsIncumbent">Whether the model must hold the incumbent too, to start from it.</param>
    /// <param name="prepare">Chooses the engine and its options.</param>
    public static RoundOutcome Run(Round round, bool keepsIncumbent, Func<ArcFlowModel, Goal, ExactSolve> prepare)
    {
        var (space, parameters) = (round.Whole, round.Parameters);
        if (space.IsHuge && round.Knowledge is { Prices: not null } now
            && now.Bound - now.Gain > Scales.Largest(round.Problem))
        {
            // A slack of a whole pair deletes next to nothing, and finding that out would take a second.
            return RoundOutcome.Deferred;
        }

        var priced = new ReducedCosts(space, SharedPrices.KnownOrMade(space, round));
        var known = round.Knowledge;
        var goal = new Goal(round.Problem, known.Gain);
        var least = keepsIncumbent ? goal.Gain : goal.Target;
        var variables = parameters.VariablesPerSecond * Math.Max(16, round.Order.Budget.TotalSeconds);
        if (ArcFlowModel.Reaching(priced, least, (int)Math.Min(variables, parameters.LargestModel)) is not { } model)
        {
            return RoundOutcome.Deferred;
        }

        var solve = prepare(model, goal) with
        {
            Hint = keepsIncumbent ? model.ToValues(known.Schedule) : null,
            IsFeasible = keepsIncumbent,

            // A solver cannot be told of another worker's schedule, and one that much better makes a far smaller model.
            ShouldStop = ownGain => round.Knowledge.Gain - ownGain > 0.2 * (priced.Bound - goal.Gain),
        };
        return solve.Run(round);
    }
}
