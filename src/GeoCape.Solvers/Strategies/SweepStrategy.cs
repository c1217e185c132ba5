using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Primal;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// Solves a few scenes outright, in a way that the checker repeats. Prices are weakest just there: with setups that
/// bind more than neighbours, their bound can be twice the optimum.
/// </summary>
internal sealed class SweepStrategy : IStrategy
{
    /// <summary>By round. The first gives up soon enough not to hold up the other strategies.</summary>
    private static readonly int[] States = [100_000, 1_000_000];

    /// <summary>Without setups it takes only what a first round of the tree leaves.</summary>
    public static StrategySpec Spec(Traits day) => new("sweep", () => new SweepStrategy())
    {
        IsDefault = day.HasFewScenes,
        Certifies = true,
        OffersLeaf = true,
        Weight = 0.5,
        Parallel = 1,
        After = [("prices", 1), ("split", day.HasSetups ? 0 : 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var (problem, level) = (round.Problem, Math.Min(round.Order.Level, States.Length - 1));
        if (problem.IsMission)
        {
            return RoundOutcome.Declined("it cannot model instruments, budgets, requests or changes");
        }

        // The bound is the checker's alone, and the schedule the search's, so each tests the other.
        if (BestSchedule.Work(problem, States[level]) > ProofChecker.MostWork
            || BestSchedule.Find(problem, States[level], Interruption.Token) is not { } proved)
        {
            Work.Spend(2000.0 * States[level]);
            return level + 1 < States.Length ? RoundOutcome.Completed : RoundOutcome.Exhausted;
        }

        Work.Spend(2000.0 * proved.States);
        round.Offer(
            new Offer { Leaf = new ProofNode { Prices = [[]], States = proved.States }, PriceBound = proved.Bound });
        if (!round.Goal.RulesOut(proved.Bound))
        {
            round.Offer(Labelling.Best(problem));
        }

        return RoundOutcome.Exhausted;
    }
}
