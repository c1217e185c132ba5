using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Milp;

/// <summary>
/// The proof where prices leave a gap: branch and cut on what could still beat the incumbent, on HiGHS.
/// </summary>
internal sealed class MilpStrategy : IStrategy
{
    public RoundOutcome Run(Round round) => WholeProof.Run(round, keepsIncumbent: false, ExactSolve.Proof);
}
