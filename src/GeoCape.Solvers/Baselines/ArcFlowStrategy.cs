using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.ArcFlow;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Baselines;

/// <summary>The peer in benchmarks: the whole model, unreduced, on HiGHS with its own defaults.</summary>
internal sealed class ArcFlowStrategy : IStrategy
{
    private const int MostVariables = 3_000_000;

    public static StrategySpec Spec(Traits day) =>
        new("arc-flow", () => new ArcFlowStrategy()) { Parallel = 1, FirstRound = 10, LongestRound = 600 };

    public RoundOutcome Run(Round round)
    {
        var nothingToBeat = new Goal(round.Problem, ScheduleRules.Gain(round.Problem, round.Problem.Fixed) - 1);
        var solve = new ExactSolve(ArcFlowModel.Whole(round.Problem, MostVariables), nothingToBeat, NativeEngine.Highs)
        {
            IsFeasible = true,
        };
        return solve.Run(round);
    }
}
