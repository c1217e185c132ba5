using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The proof where prices leave a gap: branch and cut on what could still beat the incumbent, on HiGHS.
/// </summary>
internal sealed class MilpStrategy : IStrategy
{
    /// <summary>
    /// A round of HiGHS cannot give way without losing its work, and the tree proves most days sooner. On a packing it
    /// would hold a core that tours and orders put to better use, and on a large day it seldom wins at all.
    /// </summary>
    public static StrategySpec Spec(Traits day) => new("milp", () => new MilpStrategy())
    {
        IsDefault = !day.IsOrderOnly,
        IsNative = true,
        Weight = 6,
        Handicap = day.IsLarge ? 20 : day.IsPacking ? 4 : 0.8,
        Parallel = 1,
        FirstRound = 16,
        LongestRound = 120,
        After = [("prices", 2), ("negotiate", 2), ("split", 1), ("tours", 3), ("order", day.HasRoutes ? 2 : 0)],
    };

    public RoundOutcome Run(Round round) => ReducedSolve.Run(round, keepsIncumbent: false, ExactSolve.Proof);
}
