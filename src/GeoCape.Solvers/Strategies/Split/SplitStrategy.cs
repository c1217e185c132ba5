using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies.Split.Exact;
using GeoCape.Solvers.Strategies.Split.Soft;
using GeoCape.Solvers.Strategies.Split.Volume;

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
    /// No step starts after this, so that other cores get at the open subproblems and a crash loses little. Each round
    /// solves its first node from nothing, so later ones are longer, and so are those of a large instance.
    /// </summary>
    private static TimeSpan Stint(Round round, SearchSpace whole) => TimeSpan.FromSeconds(
        Math.Min(2, 0.5 + (0.25 * round.Order.Level))
        * Math.Clamp(whole.Starts / 20_000.0, 1, 10));

    public RoundOutcome Run(Round round)
    {
        var subproblem = round.Order.Subproblem ?? throw new InvalidOperationException("the order has no subproblem");
        var whole = SearchSpace.Whole(round.Problem);
        var (prices, frontier) = (SharedPrices.KnownOrMade(whole, round), new Frontier(round, whole));
        var descent = new Descent(round, frontier);
        var (isExact, isSoft) = (ChainProgramme.Suits(whole), SoftPrices.Suit(whole));
        if (subproblem.Decisions is [] && whole.Starts > FewStarts)
        {
            if (round.Knowledge.Schedule.Length == whole.Pins.Length)
            {
                descent.LookForSchedule(whole, prices, round.Knowledge.Bound);
            }

            if (round.Knowledge.Bound - frontier.Cutoff > Scales.Largest(round.Problem)
                || (!isExact && !isSoft && !round.Order.Certifies && IsTooLarge(whole, prices, round)))
            {
                return RoundOutcome.Deferred;
            }
        }

        if (isSoft)
        {
            new SoftDescent(round, whole, frontier).Run(subproblem, prices, GoesOn, Descend);
        }
        else
        {
            Descend(subproblem, prices);
        }

        return frontier.Outcome;

        void Descend(Subproblem part, float[] guess)
        {
            if (isExact)
            {
                new ExactDescent(round, whole, frontier).Run(part.Decisions, guess, GoesOn);
            }
            else
            {
                descent.Run(whole, part, guess, GoesOn);
            }
        }

        bool GoesOn(int open) =>
            !round.IsOver && round.Elapsed < Stint(round, whole) && !(round.Order.SplitsOnce && open > 1);
    }

    private static bool IsTooLarge(SearchSpace whole, float[] prices, Round round) =>
        new PricedSpace(whole, prices).Reduce(round.Knowledge.Gain).Tracks.Sum(track => track.Mask.AsSpan().Count(0f))
        > StartsPerSecond * Math.Max(4, round.Order.Budget.TotalSeconds);
}
