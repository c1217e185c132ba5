using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Tours;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Tours;

/// <summary>The bound for setups. Each round prices tours that remember more than those of the round before.</summary>
internal sealed class ToursStrategy : IStrategy
{
    /// <summary>Down to this temperature small tours stand in for large ones, whose prices are much the same.</summary>
    private const double Warm = 0.04;
    private const double Cold = 0.005;
    private const double Coldest = 1e-6;

    /// <summary>Once cold, it stops cooling when a step takes less than this share of the gap.</summary>
    private const double LeastProgress = 0.006;

    /// <summary>By size: the arcs of each tour. The first size has only the tour that forgets on waiting.</summary>
    private static readonly int[] Arcs = [400_000, 1_400_000, 4_000_000];

    public RoundOutcome Run(Round round)
    {
        var space = round.Whole();
        var (size, arcsBefore) = round.Order.Memory is [var next, var before] ? ((int)next, before) : (0, 0);
        if (!TourSearch.Suits(space))
        {
            return RoundOutcome.Exhausted;
        }

        var starts = new StartIndex(space);
        var least = TourNetwork.LeastArcs(starts);
        if (starts.Scenes is [] || least > Arcs[^1])
        {
            return RoundOutcome.Exhausted;
        }

        var memories = new Memories(starts);
        var tours = Tours(Math.Max(least, Arcs[size]));
        var (arcs, building) = (tours.Sum(tour => tour.Network.Arcs), round.Elapsed);
        var isDone = arcs <= arcsBefore;
        if (!isDone)
        {
            var search = new TourSearch(starts, arcs > 2 * tours.Length * least ? Tours(least) : tours);
            while (search.Temperature > Warm && !round.IsOver)
            {
                search.Advance(() => round.IsOver, () => round.Progress > 0.2);
            }

            search.Use(tours);
            isDone = Cool(round, search, building);
        }

        return !isDone ? RoundOutcome.Completed
            : size + 1 < Arcs.Length ? RoundOutcome.Completed with { Memory = [size + 1, arcs] }
            : RoundOutcome.Exhausted;

        TourNetwork[] Tours(int each) =>
            [memories.Unbroken(Math.Min(each, Math.Max(least, Arcs[0]))), .. size > 0 ? memories.Periodic(each) : []];
    }

    /// <param name="round">The round.</param>
    /// <param name="search">The search.</param>
    /// <param name="check">About how long it takes to check the prices.</param>
    /// <returns>Whether it came to its end in time.</returns>
    private static bool Cool(Round round, TourSearch search, TimeSpan check)
    {
        var (best, lowest, latest, isDone) = (default(Tour[]), round.Knowledge.Bound, double.PositiveInfinity, false);
        while (!isDone && !IsLate())
        {
            // With little time it is better to end cold than to settle well on the way.
            var due =
                round.Elapsed + (round.Remaining / (2 + Math.Max(0, 3 * Math.Log(search.Temperature / Cold * 4))));
            search.Advance(IsLate, () => round.Elapsed > due);
            var (estimate, goal) = (search.Estimate, new Goal(round.Problem, round.Knowledge.Gain));
            (best, lowest) = estimate < lowest ? (search.ToTours(), estimate) : (best, lowest);
            isDone = search.Temperature < Coldest || goal.RulesOut(estimate + ((goal.Target - goal.Gain) / 10))
                || (search.Temperature < Cold && latest - estimate < LeastProgress * (estimate - goal.Target));
            latest = estimate;
        }

        if (best is not null && !round.Cancellation.IsCancellationRequested)
        {
            round.Offer(new Offer
            {
                Leaf = new ProofNode { Prices = [[]], Tours = best },
                PriceBound = Certificate.UnroundedBound(round.Problem, [[]], [], best, Interruption.Token),
            });
        }

        return isDone;

        bool IsLate() => round.IsOver || round.Remaining < check;
    }
}
