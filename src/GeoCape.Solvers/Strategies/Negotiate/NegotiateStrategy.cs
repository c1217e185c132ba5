using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Negotiate;

/// <summary>
/// The schedules: each round anneals a negotiation from the best prices, twice as slowly as the last. On a small
/// instance a slow run keeps ending in the same place, so most later rounds are many short runs in random tempers.
/// </summary>
internal sealed class NegotiateStrategy : IStrategy
{
    private const int FirstSweeps = 400;
    private const int MostDoublings = 10;
    private const int FirstShortRound = 2;
    private const int SlowEvery = 3;
    private const double NarrowGrain = 0.01;
    private const int FewStarts = 10_000;

    public RoundOutcome Run(Round round)
    {
        var space = round.Whole();
        var (prices, random) = (SharedPrices.KnownOrMade(space, round), new Random(round.Order.Seed));
        var level = round.Order.Level;
        var runs = 1 << Math.Min(level, MostDoublings);
        if (level >= FirstShortRound && !Temper.IsLumpy(space) && !IsSmall(space) && level % SlowEvery != 0
            && new Goal(round.Problem, round.Knowledge.Gain) is var goal
            && goal.Grain(round.Knowledge.Bound) / space.Scale is < NarrowGrain and var grain)
        {
            var reduced = new PricedSpace(space, prices).Reduce(goal.Target);
            new Annealing(reduced, prices, Temper.Draw(random, grain), random)
                .Run(FirstSweeps * runs, () => round.Progress, goal.Gain, round.Knowledge.Bound, Offer);
            return RoundOutcome.Completed;
        }

        if (level < FirstShortRound || level % SlowEvery == 0 || !IsSmall(space))
        {
            new Annealing(space, prices, Temper.For(space, level), random)
                .Run(FirstSweeps * runs, () => round.Progress, round.Knowledge.Gain, round.Knowledge.Bound, Offer);
            return RoundOutcome.Completed;
        }

        for (var run = 0; run < runs && !round.IsOver; run++)
        {
            new Annealing(space, prices, Temper.Draw(random), random)
                .Run(FirstSweeps, () => round.IsOver ? 1 : 0, round.Knowledge.Gain, round.Knowledge.Bound, Offer);
        }

        return RoundOutcome.Completed;

        void Offer(Placement[] schedule) => round.Offer(new Offer { Schedule = schedule });
    }

    private static bool IsSmall(SearchSpace space) =>
        !Temper.IsLumpy(space) && space.Tracks.Sum(track => track.Length) <= FewStarts;
}
