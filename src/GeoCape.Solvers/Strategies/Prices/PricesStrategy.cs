using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Prices;

/// <summary>
/// The bound and its certificate. The price search runs until it settles. Later descents start from its best, in turn
/// with more patience and after a shake. With setups, the first ones make the certificate, which ignores them.
/// </summary>
internal sealed class PricesStrategy : IStrategy
{
    private const int Descents = 8;
    private const int CertificateDescents = 2;
    private const int ShakeSweeps = 500;
    private const double AveragedFrom = 0.8;

    /// <summary>On a huge instance the volume algorithm hardly moves, so every later descent is a shake.</summary>
    private const int HugeIterations = 20;

    /// <summary>
    /// With so many steps in a certificate, the first prices are not to be waited for without a schedule.
    /// </summary>
    private const double SlowToStart = 2e6;

    /// <summary>
    /// The other strategies wait for the first round, so it is short whether or not the search settles.
    /// </summary>
    private static readonly TimeSpan FirstRound = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan OfferInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Group prices are slow to settle, and tours bound better, so they must not hold a core for long.
    /// </summary>
    private static readonly TimeSpan RoundWithSetups = TimeSpan.FromSeconds(1);

    public RoundOutcome Run(Round round)
    {
        var (descent, pace) = round.Order.Memory is [var done, var step, var weight, var patience]
            ? ((int)done, new Pace(step, weight, (int)patience))
            : (0, Pace.Quick);
        var extra = round.Problem.Setups.Longest > 0 ? CertificateDescents : 0;
        if (round.Order.Level == 0 && (extra > 0 || round.Problem.ChainWork > SlowToStart))
        {
            round.Offer(
                new Offer { Schedule = FirstFit.Schedule(round.Problem, () => round.Elapsed > 2 * FirstRound) });
        }

        var space = descent < extra ? SearchSpace.WithoutSetups(round.Problem) : round.Whole();
        var search = new PriceSearch(space, SharedPrices.Known(space, round.Knowledge) ?? Start(space, round), pace);
        var repeats = descent < extra ? descent : descent - extra;
        var isShake = repeats > 0 && (repeats % 2 == 0 || space.IsHuge);
        if (isShake)
        {
            ShakeAndDescend(space, search, repeats, round);
        }

        var isOver = isShake || Descend(space, search, round) || space.IsHuge;
        pace = search.Pace;
        if (isOver)
        {
            pace = ++descent == extra ? Pace.Quick : new Pace(0.01, 0.01, Pace.Quick.Patience << (1 + (repeats / 2)));
        }

        return (descent < Descents + extra ? RoundOutcome.Completed : RoundOutcome.Exhausted) with
        {
            Memory = [descent, pace.Step, pace.Weight, pace.Patience],
        };
    }

    /// <returns>Whether the descent is over; if not, the next round goes on with it.</returns>
    private static bool Descend(SearchSpace space, PriceSearch search, Round round)
    {
        var end = round.Order.Level == 0 ? round.Elapsed + FirstRound
            : space.Timeline.Groups > 1 ? RoundWithSetups : TimeSpan.MaxValue;
        double target;

        // Checking a huge instance's prices is slow, so they are offered seldom, and the last ones in good time.
        var check = TimeSpan.FromSeconds(round.Problem.ChainWork / Certificate.QuickWork / 10);
        end = end < round.Order.Budget - check ? end : round.Order.Budget - check;
        do
        {
            var (pause, before) = (round.Elapsed + OfferInterval + (10 * check), search.Estimate);
            target = new Goal(round.Problem, round.Knowledge.Gain).Target;
            search.Run(int.MaxValue, target, () => round.IsOver || round.Elapsed > pause || round.Elapsed > end);
            if (search.Estimate < before || SharedPrices.Known(space, round.Knowledge) is null)
            {
                round.Offer(SharedPrices.ToOffer(space, search.Best));
            }
        }
        while (!search.HasSettled && !search.IsBelow(target) && !round.IsOver && round.Elapsed < end);

        return search.HasSettled || search.IsBelow(target);
    }

    /// <summary>
    /// On large instances the volume algorithm jams short of the best prices, however patient it is. A slow
    /// negotiation moves them all at once, to a place that is worse at first but from which it gets further.
    /// </summary>
    private static void ShakeAndDescend(SearchSpace space, PriceSearch jammed, int turn, Round round)
    {
        var (sweeps, temper) = (ShakeSweeps << turn, space.IsHuge ? Temper.ShakeHuge(turn) : Temper.Shake);
        var negotiation = new Negotiation(space, jammed.Best, temper, new Random(round.Order.Seed));
        var (average, averaged) = (new float[jammed.Best.Length], 0);
        for (var (sweep, progress) = (0, 0.0); progress < 1; sweep++)
        {
            negotiation.Sweep(progress);

            // The prices jitter by about the penalty, and their average over the last sweeps does not.
            averaged = progress < AveragedFrom ? 1 : averaged + 1;
            for (var cell = 0; cell < average.Length; cell++)
            {
                average[cell] += (negotiation.Prices[cell] - average[cell]) / averaged;
            }

            // Where time is short the penalty fades faster, which leaves some of the round for the descent.
            progress = Math.Max((double)sweep / sweeps, round.Progress / 0.5);
        }

        var search = new PriceSearch(space, average, Pace.Quick);
        var target = new Goal(round.Problem, round.Knowledge.Gain).Target;
        search.Run(space.IsHuge ? HugeIterations : int.MaxValue, target, () => round.IsOver || round.Progress > 0.85);
        if (search.Estimate < jammed.Estimate)
        {
            round.Offer(SharedPrices.ToOffer(space, search.Best));
        }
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
