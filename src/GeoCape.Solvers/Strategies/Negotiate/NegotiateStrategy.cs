using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Negotiate;

/// <summary>
/// The schedules: each round anneals a negotiation from the best prices, twice as slowly as the last. On a small
/// instance a slow run keeps ending in the same place, so most later rounds are many short runs in random tempers.
/// On a larger one whose gap is narrow, they keep to what could beat the incumbent, with penalties as fine as that gap.
/// </summary>
internal sealed class NegotiateStrategy : IStrategy
{
    private const int FirstSweeps = 400;
    private const int MostDoublings = 10;
    private const int FirstShortRound = 2;
    private const int SlowEvery = 3;
    private const int FewStarts = 10_000;
    private const double NarrowGrain = 0.01;

    /// <summary>For a huge instance: its first round's sweeps and kicks, and the share of a round for sweeps.</summary>
    private const int FirstSampledSweeps = 2000, FirstKicks = 800;
    private const double SweepingShare = 0.6;

    public RoundOutcome Run(Round round)
    {
        var space = round.Whole();
        var (prices, random) = (SharedPrices.KnownOrMade(space, round), new Random(round.Order.Seed));
        var (level, isLumpy) = (round.Order.Level, Temper.IsLumpy(space));
        var (runs, goal) = (1 << Math.Min(level, MostDoublings), new Goal(round.Problem, round.Knowledge.Gain));
        var (isSlow, grain) =
            (level < FirstShortRound || level % SlowEvery == 0, goal.Grain(round.Knowledge.Bound) / space.Scale);
        if (!isLumpy && space.IsHuge)
        {
            QuenchAndKick(space, prices, runs, random, round);
        }
        else if (!isSlow && !isLumpy && space.Starts <= FewStarts)
        {
            for (var run = 0; run < runs && !round.IsOver; run++)
            {
                Anneal(space, Temper.Draw(random), FirstSweeps, () => round.IsOver ? 1 : 0);
            }
        }
        else if (!isSlow && !isLumpy && grain < NarrowGrain)
        {
            var reduced = new PricedSpace(space, prices).Reduce(goal.Target);
            Anneal(reduced, Temper.Draw(random, grain), FirstSweeps * runs, () => round.Progress);
        }
        else
        {
            Anneal(space, Temper.For(space, level), FirstSweeps * runs, () => round.Progress);
        }

        return RoundOutcome.Completed;

        void Anneal(SearchSpace within, Temper temper, int sweeps, Func<double> clock) =>
            new Annealing(within, prices, temper, random).Run(
                sweeps, clock, round.Knowledge.Gain, round.Knowledge.Bound, schedule => Offer(round, schedule));
    }

    /// <summary>Its own best schedule is polished first, since it may yet beat an incumbent that has been.</summary>
    private static void QuenchAndKick(SearchSpace space, float[] prices, int runs, Random random, Round round)
    {
        var best = space.Pins;
        new Quenching(space, prices, random).Run(
            FirstSampledSweeps * runs,
            () => round.Progress / SweepingShare,
            round.Knowledge.Bound,
            schedule => Offer(round, best = schedule));

        // Better prices may have come meanwhile.
        var kicking = new Kicking(space, SharedPrices.Known(space, round.Knowledge) ?? prices, random);
        Offer(round, kicking.Run(best, FirstKicks * runs, () => round.Progress > (1 + SweepingShare) / 2));
        Offer(round, kicking.Run(round.Knowledge.Schedule, FirstKicks * runs, () => round.IsOver));
    }

    private static void Offer(Round round, Placement[] schedule) => round.Offer(new Offer { Schedule = schedule });
}
