using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Sweep;

/// <summary>
/// Solves a few scenes outright, in a way that the checker repeats. Prices are weakest just there: with setups that
/// bind more than neighbours, their bound can be twice the optimum.
/// </summary>
internal sealed class SweepStrategy : IStrategy
{
    /// <summary>With more scenes than this, the states are too many on all but the emptiest days.</summary>
    private const int FewScenes = 8;
    private const int FewStarts = 5_000;

    /// <summary>Without setups prices are good enough for all but a rare instance of a few slots.</summary>
    private const int FewStartsWithoutSetups = 200;

    /// <summary>By round. The first gives up soon enough not to hold up the other strategies.</summary>
    private static readonly int[] States = [100_000, 1_000_000];

    public static bool Suits(Problem problem) => problem.Scenes.Count(scene => scene.OpenSlots > 0) <= FewScenes
        && problem.Scenes.Sum(scene => (long)scene.OpenSlots * scene.Modes.Length)
            <= (problem.Setups.Longest > 0 ? FewStarts : FewStartsWithoutSetups);

    public RoundOutcome Run(Round round)
    {
        var level = Math.Min(round.Order.Level, States.Length - 1);
        if (BestSchedule.Work(round.Problem, States[level]) > ProofChecker.MostWork
            || BestSchedule.Find(round.Problem, States[level], Interruption.Token) is not var (bound, schedule, states))
        {
            return level + 1 < States.Length ? RoundOutcome.Completed : RoundOutcome.Exhausted;
        }

        var leaf = new ProofNode { Prices = [[]], States = states };
        round.Offer(new Offer { Schedule = schedule, Leaf = leaf, PriceBound = bound });
        return RoundOutcome.Exhausted;
    }
}
