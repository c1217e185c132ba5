using GeoCape.Core.Rules;
using GeoCape.Solvers.ArcFlow;
using GeoCape.Solvers.Prices;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Space;

namespace GeoCape.Solvers.Split;

/// <summary>
/// The proof, shared out among any number of cores. A round takes one subproblem and closes it by prices, or else
/// on HiGHS, or else replaces it by two that between them hold each of its schedules exactly once.
/// </summary>
internal sealed class SplitStrategy : IStrategy
{
    private const int PriceIterations = 1000;

    /// <summary>The share of a round that HiGHS may use; the rest is kept for choosing a branch.</summary>
    private const double ExactShare = 0.85;

    /// <summary>A shorter round only splits: that is how the owner asks for more subproblems when cores lack them.</summary>
    private static readonly TimeSpan ShortestExactRound = TimeSpan.FromSeconds(1);

    public RoundOutcome Run(Round round)
    {
        var subproblem = round.Order.Subproblem ?? throw new InvalidOperationException("the order has no subproblem");
        var whole = SearchSpace.Whole(round.Problem);
        var start = SharedPrices.KnownOrMade(whole, round);
        var goal = new Goal(round.Problem, round.Knowledge.Gain);
        var space = Branching.Apply(whole, subproblem.Decisions);
        var search = new PriceSearch(space, SharedPrices.Usable(space, start), Pace.Quick);
        var priced = new PricedSpace(space, search.Run(PriceIterations, goal.Target, () => round.Progress > 0.3).Best);
        var (bound, cutoff) = (Math.Min(subproblem.Bound, priced.Bound), goal.Gain);
        if (priced.Slack(goal.Target) < 0)
        {
            return Leaving([]);
        }

        if (ArcFlowModel.Reaching(priced, goal.Target, WholeProof.MostVariables(round)) is not { } model)
        {
            // Prices alone close too few subproblems to be worth a list of them.
            return RoundOutcome.Deferred;
        }

        var proof = ExactSolve.Proof(model, goal) with { OnBound = found => bound = Math.Min(bound, found), OnSchedule = Offer };
        if (round.Order.Budget >= ShortestExactRound && proof.Run(round, (round.Order.Budget * ExactShare) - round.Elapsed))
        {
            return Leaving([]);
        }

        if (round.Cancellation.IsCancellationRequested)
        {
            return Leaving([subproblem with { Bound = bound }]);
        }

        if (Branching.Choose(priced, goal.Target, round) is not { } branches)
        {
            Offer(space.Pins, ScheduleRules.Gain(round.Problem, space.Pins));
            return Leaving([]);
        }

        return Leaving([.. branches.Where(branch => branch.Priced.Slack(goal.Target) >= 0)
            .Select(branch => new Subproblem([.. subproblem.Decisions, branch.Decision], Math.Min(bound, branch.Priced.Bound)))]);

        void Offer(Placement[] schedule, double gain)
        {
            cutoff = Math.Max(cutoff, gain);
            round.Offer(new Offer { Schedule = schedule });
        }

        RoundOutcome Leaving(Subproblem[] parts) => RoundOutcome.Completed with { Parts = parts, Cutoff = cutoff };
    }
}
