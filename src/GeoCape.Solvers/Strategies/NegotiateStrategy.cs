using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The schedules: each round runs a negotiation from the best prices, twice as slowly as the last. On a small instance
/// most later rounds are many short runs with random penalties. On a larger one whose gap is narrow, they keep to what
/// could beat the incumbent, with penalties as fine as that gap.
/// </summary>
internal sealed class NegotiateStrategy : IStrategy
{
    private const int MostDoublings = 10;
    private const int FirstShortRound = 2;
    private const int SlowEvery = 3;
    private const double NarrowResolution = 0.01;

    public static StrategySpec Spec(Traits day) => new("negotiate", () => new NegotiateStrategy())
    {
        IsDefault = !day.IsOrderOnly,
        PlansWhole = true,
        Weight = 2,
        FirstRound = 1,
        LongestRound = 4,
        After = [("prices", 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var (space, parameters, level) = (round.Scaled, round.Parameters, round.Order.Level);
        var (prices, random) = (SharedPrices.KnownOrMade(space, round), new Random(round.Order.Seed));
        var (runs, isPacking) = (1 << Math.Min(level, MostDoublings), Traits.Of(round.Problem, parameters).IsPacking);
        var isSlow = isPacking || level < FirstShortRound || level % SlowEvery == 0 || !parameters.ShortRuns;
        var resolution = round.Goal.Resolution(round.Knowledge.Bound) / space.Scale;
        if (space.IsHuge && !isPacking)
        {
            var (passes, known) = (parameters.SampledPasses * runs, round.Knowledge);
            new Negotiator(space, prices, PenaltySchedule.Slow, random) { IsSampled = true }
                .Run(passes, () => round.Progress, known.Gain, known.Bound, round.Offer);
        }
        else if (!isSlow && space.Starts <= parameters.SmallStarts)
        {
            for (var run = 0; run < runs && !round.IsOver; run++)
            {
                Negotiate(space, PenaltySchedule.Draw(random), parameters.Passes, round.UntilOver);
            }
        }
        else if (!isSlow && resolution < NarrowResolution)
        {
            var reduced = new ReducedCosts(space, prices).Reduce(round.Goal.Target);
            Negotiate(
                reduced, PenaltySchedule.Draw(random, resolution), parameters.Passes * runs, () => round.Progress);
        }
        else
        {
            Negotiate(space, PenaltySchedule.For(isPacking, level), parameters.Passes * runs, () => round.Progress);
        }

        return RoundOutcome.Completed;

        void Negotiate(SearchSpace within, PenaltySchedule penalties, int passes, Func<double> clock) =>
            new Negotiator(within, prices, penalties, random)
                .Run(passes, clock, round.Knowledge.Gain, round.Knowledge.Bound, round.Offer);
    }
}
