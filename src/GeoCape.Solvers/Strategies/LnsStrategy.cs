using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// Large neighbourhood search: frees one part of the incumbent after another, reprices it, and negotiates within it
/// unless its own bound leaves no room. A part's bound is no bound of the instance.
/// </summary>
internal sealed class LnsStrategy : IStrategy
{
    private const int PriceIterations = 200;

    private static readonly NeighbourhoodKind[] Kinds = Enum.GetValues<NeighbourhoodKind>();

    public static StrategySpec Spec(Traits day) => new("lns", () => new LnsStrategy())
    {
        IsDefault = !day.IsOrderOnly,
        FirstRound = 0.25,
        LongestRound = 2,
        After = [("prices", 2), ("negotiate", 4), ("split", 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var (whole, parameters) = (round.Scaled, round.Parameters);
        if (whole.Tracks.Length == 0)
        {
            return RoundOutcome.Exhausted;
        }

        var prices = SharedPrices.KnownOrMade(whole, round);
        var random = new Random(round.Order.Seed);
        var walk = new Walk(round);
        var isPacking = Traits.Of(round.Problem, parameters).IsPacking;
        while (!round.IsOver)
        {
            var (schedule, gain) = walk.Current;
            var (kind, share) = (Kinds[random.Next(Kinds.Length)], random.Between(parameters.LeastNeighbourhood, 1));
            var part = Neighbourhood.Around(whole, schedule, kind, share, random);
            var floor = gain - (1e-4 * whole.Scale);
            var priced = ReducedCosts.Improve(part, prices, Pace.Quick, PriceIterations, floor, () => round.IsOver);
            if (priced.Slack(floor) >= 0)
            {
                var (penalties, bound) =
                    (PenaltySchedule.For(isPacking, random.Next(2)), round.Problem.Step.RoundDown(priced.Bound));
                new Negotiator(priced.Reduce(floor), priced.Prices, penalties, random)
                    .Run(parameters.NeighbourhoodPasses, round.UntilOver, floor, bound, walk.MoveTo);
            }
        }

        return RoundOutcome.Completed;
    }
}
