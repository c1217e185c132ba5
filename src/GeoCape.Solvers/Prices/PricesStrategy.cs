using GeoCape.Solvers.ArcFlow;
using GeoCape.Solvers.Negotiate;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Space;

namespace GeoCape.Solvers.Prices;

/// <summary>
/// The bound and its certificate. The price search runs until it settles, and in later rounds again from its best,
/// each time with more patience. With setups, the first rounds make the certificate, which ignores them.
/// </summary>
internal sealed class PricesStrategy : IStrategy
{
    private const int Descents = 6;
    private const int CertificateDescents = 2;

    /// <summary>
    /// The other strategies wait for the first round, so it is short whether or not the search settles.
    /// </summary>
    private static readonly TimeSpan FirstRound = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan OfferInterval = TimeSpan.FromMilliseconds(500);

    public RoundOutcome Run(Round round)
    {
        var (descent, pace) = round.Order.Memory is [var done, var step, var weight, var patience]
            ? ((int)done, new Pace(step, weight, (int)patience))
            : (0, Pace.Quick);
        var extra = round.Problem.Setups.Longest > 0 ? CertificateDescents : 0;
        var space = descent < extra ? SearchSpace.WithoutSetups(round.Problem) : SearchSpace.Whole(round.Problem);
        var search = new PriceSearch(space, SharedPrices.Known(space, round.Knowledge) ?? Start(space, round), pace);
        var end = round.Order.Level == 0 ? round.Elapsed + FirstRound : TimeSpan.MaxValue;
        double target;
        do
        {
            var (pause, before) = (round.Elapsed + OfferInterval, search.Estimate);
            target = new Goal(round.Problem, round.Knowledge.Gain).Target;
            search.Run(int.MaxValue, target, () => round.IsOver || round.Elapsed > pause || round.Elapsed > end);
            if (search.Estimate < before || SharedPrices.Known(space, round.Knowledge) is null)
            {
                round.Offer(SharedPrices.ToOffer(space, search.Best));
            }
        }
        while (!search.HasSettled && !search.IsBelow(target) && !round.IsOver && round.Elapsed < end);

        pace = search.Pace;
        if (search.HasSettled || search.IsBelow(target))
        {
            var repeats = ++descent < extra ? descent : descent - extra;
            pace = repeats == 0 ? Pace.Quick : new Pace(0.01, 0.01, Pace.Quick.Patience << repeats);
        }

        return (descent < Descents + extra ? RoundOutcome.Completed : RoundOutcome.Exhausted) with
        {
            Memory = [descent, pace.Step, pace.Weight, pace.Patience],
        };
    }

    /// <summary>Rough prices, and as a by-product the first schedule.</summary>
    private static float[] Start(SearchSpace space, Round round)
    {
        var negotiation = SharedPrices.WarmUp(space, round);
        if (space.Timeline.HasSetups || round.Problem.Setups.Longest == 0)
        {
            var repair = new Repair(space, new Random(round.Order.Seed));
            repair.Run(negotiation.Chains);
            round.Offer(new Offer { Schedule = repair.Schedule });
        }

        return negotiation.Prices;
    }
}
