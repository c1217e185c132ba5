using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Columns;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tree;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// Branch and price, shared out among any number of cores. A round takes one subproblem, works down from it, and hands
/// back what is still open: subproblems that between them hold each of its better schedules exactly once.
/// </summary>
internal sealed class SplitStrategy : IStrategy
{
    /// <summary>On a large day a step takes seconds, and <c>newton</c> leaves the best prices to start from.</summary>
    public static StrategySpec Spec(Traits day) => new("split", () => new SplitStrategy())
    {
        IsDefault = !day.IsOrderOnly,
        Certifies = true,
        TakesSubproblems = true,
        Weight = 16,
        FirstRound = day.IsLarge ? 60 : 4,
        UsualRound = 0.5,
        After = [("prices", 2), ("negotiate", 2), ("newton", int.MaxValue)],
    };

    public RoundOutcome Run(Round round)
    {
        var subproblem = round.Order.Subproblem ?? throw new InvalidOperationException("the order has no subproblem");
        var (whole, parameters) = (round.Whole, round.Parameters);
        var (prices, frontier) = (SharedPrices.KnownOrMade(whole, round), new Frontier(round, whole));
        var isTiny = whole.Starts <= parameters.TinyStarts;
        if (subproblem.Decisions is [] && !isTiny)
        {
            if (round.Knowledge.Schedule.Length == whole.Pins.Length)
            {
                new Negotiator(whole, prices, PenaltySchedule.Fine, new Random(round.Order.Seed)).Run(
                    2 * parameters.Passes, round.UntilOver, frontier.Goal.Gain, round.Knowledge.Bound, frontier.Offer);
            }

            // Each row that is no slot may leave a chain of its own half taken, and one split often settles that.
            var widest = parameters.WidestGapToSplit * (1 + whole.Limits.Length) * Scales.Largest(round.Problem);
            if (round.Knowledge.Bound - frontier.Goal.Gain > widest)
            {
                return RoundOutcome.Deferred;
            }
        }

        // No step starts after this, so that other cores get at the open subproblems and a crash loses little. Each
        // round prices its first node from nothing, so later ones are longer, and so are those of a large instance.
        var seconds = Math.Min(2, 0.5 + (0.25 * round.Order.Level)) * Math.Clamp(whole.Starts / 20_000.0, 1, 10);
        new BranchAndBound(round, whole, frontier, [.. Relaxations(round, whole, frontier, isTiny)]).Run(
            subproblem,
            prices,
            open => round.Elapsed.TotalSeconds < seconds && !(round.Order.SplitsOnce && open > 1));
        return frontier.Outcome;
    }

    /// <summary>The strongest or quickest that suits comes first, and one that can always go on comes last.</summary>
    private static IEnumerable<Relaxation> Relaxations(Round round, SearchSpace whole, Frontier frontier, bool isTiny)
    {
        if (RowDual.Suits(whole))
        {
            yield return SmoothedNode.Relaxation(round, frontier, _ => new RowDual(whole));
        }
        else if (whole.Timeline.HasRoutes && whole.Parameters.ToursInTree && !isTiny && TourDual.Suits(whole)
            && new StartIndex(whole) is { Scenes: not [] } starts
            && TourNetwork.LeastArcs(starts) <= whole.Parameters.TourArcs)
        {
            yield return SmoothedNode.Relaxation(round, frontier, guess =>
                new TourDual(starts, [new NgSets(starts).Unbroken(whole.Parameters.TourArcs)], guess));
        }

        yield return ColumnGeneration.Suits(whole)
            ? ColumnNode.Relaxation(round, whole, frontier)
            : VolumeNode.Relaxation(round, frontier);
    }
}
