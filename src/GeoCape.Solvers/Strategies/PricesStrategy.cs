using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The bound and its certificate, by the volume algorithm. A descent runs until it converges. Later ones start from its
/// best, in turn with more patience and after a perturbation. With setups, the first ones make the certificate, which
/// ignores them.
/// </summary>
internal sealed class PricesStrategy : IStrategy
{
    private const int CertificateDescents = 2;
    private const double AveragedFrom = 0.8;

    /// <summary>
    /// On a huge instance the volume algorithm hardly moves, so all later descents are perturbations.
    /// </summary>
    private const int HugeIterations = 20;

    /// <summary>With so many steps in a pass, the first prices are not to be waited for without a schedule.</summary>
    private const double SlowToStart = 2e6;

    /// <summary>The other strategies wait for the first round, so it is short whether or not it converges.</summary>
    private static readonly TimeSpan FirstRound = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan OfferInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Group prices converge slowly, and tours bound better, so they must not hold a core for long.</summary>
    private static readonly TimeSpan RoundWithRoutes = TimeSpan.FromSeconds(1);

    public static StrategySpec Spec(Traits day) => new("prices", () => new PricesStrategy())
    {
        IsDefault = true,
        Certifies = true,
        PlansWhole = true,
        Weight = day.IsLarge ? 2 : 1,
        Parallel = 1,
        LongestRound = 10,
    };

    public RoundOutcome Run(Round round)
    {
        var (problem, parameters) = (round.Problem, round.Parameters);
        var (descent, pace) = round.Order.Memory is [var done, var step, var weight, var patience]
            ? ((int)done, new Pace(step, weight, (int)patience))
            : (0, Pace.Quick);
        var hasSetups = problem.Setups.Longest > 0;
        if (round.Order.Level == 0 && (hasSetups || IsSlowToStart(problem)))
        {
            round.Offer(FirstFit.Schedule(problem, () => round.Elapsed > 2 * FirstRound));
        }

        var isOrderOnly = Traits.Of(problem, parameters).IsOrderOnly;
        var extra = hasSetups ? CertificateDescents : 0;
        var space =
            descent < extra ? SearchSpace.WithoutSetups(problem) with { Parameters = parameters } : round.Scaled;
        var search =
            new VolumeAlgorithm(space, SharedPrices.Known(space, round.Knowledge) ?? Start(space, round), pace);
        var repeats = descent < extra ? descent : descent - extra;
        var isPerturbed = parameters.Perturbation && repeats > 0 && (repeats % 2 == 0 || space.IsHuge);
        if (isPerturbed)
        {
            Perturb(space, search, repeats, round);
        }

        var isOver = isPerturbed || Descend(space, search, round) || space.IsHuge;
        pace = search.Pace;
        if (isOver)
        {
            pace = ++descent == extra ? Pace.Quick : new Pace(0.01, 0.01, Pace.Quick.Patience << (1 + (repeats / 2)));
        }

        var descents = extra + (isOrderOnly ? 0 : parameters.Descents);
        return (descent < descents ? RoundOutcome.Completed : RoundOutcome.Exhausted) with
        {
            Memory = [descent, pace.Step, pace.Weight, pace.Patience],
        };
    }

    /// <summary>The graded kernel tries every separation, which the checker need not.</summary>
    private static bool IsSlowToStart(Problem problem) => SlowToStart < problem.ChainWork + problem.Scenes.Sum(scene =>
        scene.IsPlain ? 0 : scene.OpenSlots * (Math.Min(scene.Gain.MaxSeparation, problem.Slots) / 50.0));

    /// <returns>Whether the descent is over; if not, the next round goes on with it.</returns>
    private static bool Descend(SearchSpace space, VolumeAlgorithm search, Round round)
    {
        var end = round.Order.Level == 0 ? round.Elapsed + FirstRound
            : space.Timeline.HasRoutes ? RoundWithRoutes : TimeSpan.MaxValue;

        // Checking a huge instance's prices is slow, so they are offered seldom, and the last ones in good time.
        var check = TimeSpan.FromSeconds(round.Problem.ChainWork / Certificate.QuickWork / 10);
        end = end < round.Order.Budget - check ? end : round.Order.Budget - check;
        while (true)
        {
            var pause = round.Elapsed + OfferInterval + (10 * check);
            var before = search.Estimate;
            var target = round.Goal.Target;
            search.Run(int.MaxValue, target, () => round.IsOver || round.Elapsed > pause || round.Elapsed > end);
            if (search.Estimate < before || SharedPrices.Known(space, round.Knowledge) is null)
            {
                round.Offer(SharedPrices.ToOffer(space, PriceVector.ToLeaf(space, search.Best)));
            }

            var isOver = search.HasConverged || search.IsBelow(target);
            if (isOver || round.IsOver || round.Elapsed >= end)
            {
                return isOver;
            }
        }
    }

    /// <summary>
    /// On large instances the volume algorithm jams short of the best prices, however patient it is. A slow
    /// negotiation moves them all at once, to a place that is worse at first but from which it gets further.
    /// </summary>
    private static void Perturb(SearchSpace space, VolumeAlgorithm jammed, int turn, Round round)
    {
        var penalties = PenaltySchedule.Perturbing(space.IsHuge, turn);
        var negotiation = new Negotiation(space, jammed.Best, penalties, new Random(round.Order.Seed));
        var (average, averaged) = (new float[jammed.Best.Length], 0);

        // Where time is short the penalty fades faster, which leaves some of the round for the descent.
        foreach (var pass in negotiation.Run(space.Parameters.PerturbationPasses << turn, () => round.Progress / 0.5))
        {
            // The prices jitter by about the penalty, and their average over the last passes does not.
            var prices = negotiation.Prices;
            averaged = pass.Progress < AveragedFrom ? 1 : averaged + 1;
            for (var cell = 0; cell < average.Length; cell++)
            {
                average[cell] += (prices[cell] - average[cell]) / averaged;
            }
        }

        var search = new VolumeAlgorithm(space, space.Cap(average), Pace.Quick);
        search.Run(space.IsHuge ? HugeIterations : int.MaxValue, round.Goal.Target, () => round.Progress > 0.85);
        if (search.Estimate < jammed.Estimate)
        {
            round.Offer(SharedPrices.ToOffer(space, PriceVector.ToLeaf(space, search.Best)));
        }
    }

    /// <summary>Rough prices, and as a by-product the first schedule.</summary>
    private static float[] Start(SearchSpace space, Round round)
    {
        var negotiation = SharedPrices.WarmUp(space, round);
        if (space.Timeline.HasSetups || round.Problem.Setups.Longest == 0)
        {
            var repair = new Repair(space, new Random(round.Order.Seed));
            repair.Run(negotiation.Chains, negotiation.Prices);
            round.Offer(repair.Schedule);
        }

        return negotiation.Prices;
    }
}
