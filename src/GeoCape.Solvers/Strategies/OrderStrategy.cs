using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Primal.Ordering;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The schedules for setups and durations: simulated annealing on the order of observations, in short runs. A run mends
/// a day's details but seldom changes its cycles, so most start from a draft of the day, or of a part of it.
/// </summary>
internal sealed class OrderStrategy : IStrategy
{
    private const int FirstRuns = 20;

    /// <summary>With a gap under this share of a pair's gain, the time is better spent on the proof.</summary>
    private const double NarrowGap = 0.25;

    public static StrategySpec Spec(Traits day) => new("order", () => new OrderStrategy())
    {
        IsDefault = day.IsPacking,
        Weight = 20,
        FirstRound = 3,
        LongestRound = 8,
        After = [("prices", day.IsOrderOnly ? 1 : 2), ("negotiate", 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var (space, random) = (round.Scaled, new Random(round.Order.Seed));
        if (!Sequence.Suits(space))
        {
            return RoundOutcome.Exhausted;
        }

        if (round.Knowledge is { Prices: not null } known && known.Bound - known.Gain < NarrowGap * space.Scale)
        {
            return RoundOutcome.Deferred;
        }

        var runs = new OrderRuns(round, space, random);
        var partShare = space.Timeline.HasRoutes ? 2 : 3 * space.Parameters.PartShare;
        (Action Run, double Share)[] kinds = [(runs.Redraft, 3), (runs.Polish, 1), (runs.Mend, partShare)];
        var spent = new TimeSpan[kinds.Length];
        for (var run = 0; run < FirstRuns << Math.Min(round.Order.Level, 10) && !round.IsOver; run++)
        {
            var (kind, began) = (Array.IndexOf(spent, spent.Min()), round.Elapsed);
            kinds[kind].Run();
            spent[kind] += (round.Elapsed - began) / kinds[kind].Share;
        }

        return RoundOutcome.Completed;
    }
}
