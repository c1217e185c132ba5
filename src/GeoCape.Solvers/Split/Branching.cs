using GeoCape.Core.Rules;
using GeoCape.Solvers.ArcFlow;
using GeoCape.Solvers.Prices;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Space;

namespace GeoCape.Solvers.Split;

/// <summary>One side of a split, with its own prices.</summary>
internal sealed record Branch(Decision Decision, PricedSpace Priced);

/// <summary>Strong branching on observations: of the most undecided, the one that lowers both sides' bounds most.</summary>
internal static class Branching
{
    private const int Candidates = 12;
    private const int SamplingIterations = 300;
    private const int TrialIterations = 300;

    /// <summary>The schedules of a space that agree with some decisions.</summary>
    public static SearchSpace Apply(SearchSpace space, Decision[] decisions)
    {
        var byChoice = decisions.ToLookup(decision => decision.IsTaken, decision => decision.Observation);
        var allowed = space.Without(byChoice[false]);
        return byChoice.Contains(true) ? allowed.With(byChoice[true]) : allowed;
    }

    /// <returns>The two sides; null when no observation but the pins can be in a schedule that gains the target.</returns>
    public static Branch[]? Choose(PricedSpace priced, double target, Round round)
    {
        var space = priced.Reduce(target);
        var (best, bestScore) = (default(Branch[]), double.NegativeInfinity);
        foreach (var observation in Undecided(space, priced.Prices, round).Take(Candidates))
        {
            Branch[] sides = [Try(new Decision(observation, true)), Try(new Decision(observation, false))];
            var score = sides.Aggregate(1.0, (product, side) =>
                product * Math.Max(1e-4 * space.Scale, priced.Bound - Math.Max(target, side.Priced.Bound)));
            (best, bestScore) = score > bestScore ? (sides, score) : (best, bestScore);
            if (round.IsOver)
            {
                break;
            }
        }

        return best;

        Branch Try(Decision decision)
        {
            var side = Apply(space, [decision]);
            var search = new PriceSearch(side, SharedPrices.Usable(side, priced.Prices), Pace.Quick);
            return new Branch(decision, new PricedSpace(side, search.Run(TrialIterations, target, () => round.IsOver).Best));
        }
    }

    /// <summary>The free observations, first those that the chains near the best prices hold about half the time.</summary>
    private static IEnumerable<Placement> Undecided(SearchSpace space, float[] prices, Round round)
    {
        var held = new Dictionary<Placement, int>();
        var search = new PriceSearch(space, prices, Pace.Quick);
        var samples = 0;
        for (; samples < SamplingIterations && !round.IsOver; samples++)
        {
            search.Iterate();
            foreach (var observation in search.Latest.ToSchedule([]))
            {
                held[observation] = held.GetValueOrDefault(observation) + 1;
            }
        }

        return space.Tracks.SelectMany(track => track.FreeNodes())
            .OrderBy(observation => Math.Abs(held.GetValueOrDefault(observation) - (samples * 0.5)));
    }
}
