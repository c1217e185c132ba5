using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>The bound for setups. Each round prices tours that remember more than those of the round before.</summary>
internal sealed class ToursStrategy : IStrategy
{
    /// <summary>Down to this temperature small tours stand in for large ones, whose prices are much the same.</summary>
    private const double Warm = 0.04;
    private const double Cold = 0.005;
    private const double Coldest = 1e-6;

    /// <summary>Once cold, it stops cooling when a step takes less than this share of the gap.</summary>
    private const double LeastProgress = 0.006;

    public static StrategySpec Spec(Traits day) => new("tours", () => new ToursStrategy())
    {
        IsDefault = day.HasRoutes,
        Certifies = true,
        OffersLeaf = true,
        Weight = 48,
        Parallel = 1,
        FirstRound = 8,
        LongestRound = 120,
        After = [("prices", 2), ("negotiate", 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var (space, parameters) = (round.Scaled, round.Parameters);

        // The arcs of each tour. The first size has only the tour that forgets on waiting.
        int[] sizes = [parameters.TourArcs, (int)(0.35 * parameters.MostTourArcs), parameters.MostTourArcs];
        var (size, arcsBefore) = round.Order.Memory is [var next, var before] ? ((int)next, before) : (0, 0);
        if (!TourDual.Suits(space) || new StartIndex(space) is not { Scenes: not [] } starts
            || TourNetwork.LeastArcs(starts) > sizes[^1])
        {
            return RoundOutcome.Exhausted;
        }

        var (least, sets) = (TourNetwork.LeastArcs(starts), new NgSets(starts));
        var tours = Tours(Math.Max(least, sizes[size]));
        var (arcs, building) = (tours.Sum(tour => tour.Network.Arcs), round.Elapsed);
        var isDone = arcs <= arcsBefore;
        if (!isDone)
        {
            var guess = space.Limits is [] ? new float[space.Timeline.Cells] : SharedPrices.KnownOrMade(space, round);
            var small = new TourDual(starts, arcs > 2 * tours.Length * least ? Tours(least) : tours, guess);
            var warming = new SmoothedSolver(small, () => round.IsOver) { IsHurried = () => round.Progress > 0.2 };
            var warm = Continuation.From(warming, space, guess).CoolTo(Warm).Latest;
            isDone = Cool(round, space, new TourDual(starts, tours, guess), warm, building);
        }

        return !isDone ? RoundOutcome.Completed
            : size + 1 < sizes.Length ? RoundOutcome.Completed with { Memory = [size + 1, arcs] }
            : RoundOutcome.Exhausted;

        TourNetwork[] Tours(int each) =>
            [sets.Unbroken(Math.Min(each, Math.Max(least, sizes[0]))), .. size > 0 ? sets.Periodic(each) : []];
    }

    /// <param name="round">The round.</param>
    /// <param name="space">The whole.</param>
    /// <param name="dual">The tours.</param>
    /// <param name="warm">Prices to start from.</param>
    /// <param name="check">About how long it takes to check the prices.</param>
    /// <returns>Whether it came to its end in time.</returns>
    private static bool Cool(Round round, SearchSpace space, TourDual dual, SmoothedPrices warm, TimeSpan check)
    {
        var due = DueFrom(warm.Temperature);
        var solver = new SmoothedSolver(dual, () => round.IsOver || round.Remaining < check)
        {
            IsHurried = () => round.Elapsed > due,
        };
        var cooled = new Continuation(solver, space, solver.Minimise(space, warm.Prices, warm.Temperature));
        var isDone = false;
        while (!isDone && !solver.IsOver)
        {
            var before = cooled.Bound;
            due = DueFrom(cooled.Latest.Temperature);
            cooled.Advance();
            var (goal, temperature) = (round.Goal, cooled.Latest.Temperature);
            isDone = temperature < Coldest || goal.RulesOut(cooled.Bound + ((goal.Target - goal.Gain) / 10))
                || (temperature < Cold && before - cooled.Bound < LeastProgress * (cooled.Bound - goal.Target));
        }

        if (cooled.Bound < round.Knowledge.Bound && !round.Cancellation.IsCancellationRequested)
        {
            // The temperature gives no meaning to more digits than these.
            var leaf = dual.ToLeaf(space, cooled.Best, dual.Chill * cooled.Latest.Temperature * space.Scale / 4);
            round.Offer(new Offer { Leaf = leaf, PriceBound = PricedPart.Checked(round.Problem, [], leaf).Bound });
        }

        return isDone;

        // With little time it is better to end cold than to converge well on the way.
        TimeSpan DueFrom(double temperature) =>
            round.Elapsed + (round.Remaining / (2 + Math.Max(0, 3 * Math.Log(temperature / Cold * 4))));
    }
}
