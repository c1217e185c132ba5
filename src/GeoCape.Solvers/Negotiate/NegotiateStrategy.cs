using GeoCape.Solvers.Prices;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Space;

namespace GeoCape.Solvers.Negotiate;

/// <summary>
/// The schedules: each round anneals a negotiation from the best prices, twice as slowly as the last.
/// </summary>
internal sealed class NegotiateStrategy : IStrategy
{
    private const int FirstSweeps = 400;
    private const int MostDoublings = 10;

    public RoundOutcome Run(Round round)
    {
        var space = SearchSpace.Whole(round.Problem);
        var prices = SharedPrices.KnownOrMade(space, round);
        new Annealing(space, prices, Temper.For(space, round.Order.Level), new Random(round.Order.Seed)).Run(
            FirstSweeps << Math.Min(round.Order.Level, MostDoublings),
            () => round.Progress,
            round.Knowledge.Gain,
            round.Knowledge.Bound,
            schedule => round.Offer(new Offer { Schedule = schedule }));
        return RoundOutcome.Completed;
    }
}
