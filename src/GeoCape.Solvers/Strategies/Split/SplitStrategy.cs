using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split;

/// <summary>
/// The proof, shared out among any number of cores. A round takes one subproblem, works down from it depth first, and
/// hands back what is still open: subproblems that between them hold each of its better schedules exactly once.
/// </summary>
internal sealed class SplitStrategy : IStrategy
{
    /// <summary>
    /// A gap beyond a whole pair's gain takes too many splits to close, unless the instance is this small.
    /// </summary>
    private const int FewStarts = 500;

    /// <summary>
    /// With more starts left than this for each second of a round, the time is better spent on schedules.
    /// </summary>
    private const int StartsPerSecond = 1500;

    /// <summary>
    /// No step starts after this, so that other cores get at the open subproblems and a crash loses little.
    /// </summary>
    private static TimeSpan Stint => TimeSpan.FromSeconds(0.5);

    public RoundOutcome Run(Round round)
    {
        var subproblem = round.Order.Subproblem ?? throw new InvalidOperationException("the order has no subproblem");
        var whole = SearchSpace.Whole(round.Problem);
        var prices = SharedPrices.KnownOrMade(whole, round);
        var descent = new Descent(round);
        if (subproblem.Decisions is [] && whole.Tracks.Sum(track => track.Length) > FewStarts)
        {
            if (round.Knowledge.Schedule.Length == whole.Pins.Length)
            {
                descent.LookForSchedule(whole, prices, round.Knowledge.Bound);
            }

            if (round.Knowledge.Bound - descent.Cutoff > whole.Scale || IsTooLarge(whole, prices, round))
            {
                return RoundOutcome.Deferred;
            }
        }

        var space = Restriction.Apply(whole, subproblem.Decisions);
        var open = new Stack<Node>([new Node(subproblem, descent.Price(space, prices))]);
        do
        {
            // The side with the higher bound goes first, as the likelier home of a better schedule.
            foreach (var part in descent.Step(open.Pop()).OrderBy(part => part.Priced.Bound))
            {
                open.Push(part);
            }
        }
        while (open.Count > 0 && !round.IsOver && round.Elapsed < Stint && !(round.Order.SplitsOnce && open.Count > 1));

        Subproblem[] parts = [.. open.Select(node => node.Subproblem)];
        return RoundOutcome.Completed with { Parts = parts, Cutoff = descent.Cutoff };
    }

    private static bool IsTooLarge(SearchSpace whole, float[] prices, Round round) =>
        new PricedSpace(whole, prices).Reduce(round.Knowledge.Gain).Tracks.Sum(track => track.Mask.AsSpan().Count(0f))
        > StartsPerSecond * Math.Max(4, round.Order.Budget.TotalSeconds);
}
