using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The reduced model on CP-SAT, hinted with the incumbent; each round has its own seed and kind of search.
/// </summary>
internal sealed class CpSatStrategy : IStrategy
{
    private static readonly Dictionary<string, string>[] Searches =
    [
        new() { ["linearization_level"] = "2" },
        new() { ["linearization_level"] = "2", ["search_branching"] = "PSEUDO_COST_SEARCH" },
        new() { ["linearization_level"] = "2", ["search_branching"] = "LP_SEARCH" },
        new() { ["linearization_level"] = "1", ["search_branching"] = "PORTFOLIO_WITH_QUICK_RESTART_SEARCH" },
    ];

    public static StrategySpec Spec(Traits day) => new("cp-sat", () => new CpSatStrategy())
    {
        IsDefault = !day.IsOrderOnly,
        IsNative = true,
        Weight = 0.1,
        After = [("negotiate", 6), ("milp", 1)],
    };

    public RoundOutcome Run(Round round) => ReducedSolve.Run(
        round,
        keepsIncumbent: true,
        (model, goal) => new ExactSolve(model, goal, NativeEngine.CpSat)
        {
            Options = Searches[round.Order.Level % Searches.Length],
        });
}
