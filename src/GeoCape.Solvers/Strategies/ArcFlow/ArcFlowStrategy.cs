using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.ArcFlow;

/// <summary>The peer in benchmarks: the whole model, unreduced, on HiGHS with its own defaults.</summary>
internal sealed class ArcFlowStrategy : IStrategy
{
    private const int MostVariables = 3_000_000;

    public RoundOutcome Run(Round round)
    {
        var nothingToBeat = new Goal(round.Problem, -1);
        var solve = new ExactSolve(ArcFlowModel.Whole(round.Problem, MostVariables), nothingToBeat, NativeEngine.Highs)
        {
            OnBound = bound => round.Offer(new Offer { Bound = bound }),
        };
        return solve.Finish(round);
    }
}
