using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Order;

/// <summary>
/// The schedules for setups and durations: simulated annealing on the order of observations, in short runs. A run mends
/// a day's details but seldom changes its cycles, so most start from a draft of the day, or of a part of it.
/// </summary>
internal sealed class OrderStrategy : IStrategy
{
    private const int FirstRuns = 20;

    /// <summary>With a gap under this share of a pair's gain, the time is better spent on the proof.</summary>
    private const double NarrowGap = 0.25;

    /// <summary>Each kind of run, with its share of the time.</summary>
    private static readonly (Action<OrderWalk> Run, double Share)[] Kinds =
        [(walk => walk.Redraft(), 3), (walk => walk.Polish(), 1), (walk => walk.Mend(), 2)];

    public static bool Suits(Problem problem) =>
        problem.Setups.Longest > 0 || problem.Scenes.Any(scene => scene.Modes.Any(mode => mode.Duration > 1));

    public RoundOutcome Run(Round round)
    {
        var (space, random) = (round.Whole(), new Random(round.Order.Seed));
        if (!Sequence.Suits(space))
        {
            return RoundOutcome.Exhausted;
        }

        if (round.Knowledge is { Prices: not null } known && known.Bound - known.Gain < NarrowGap * space.Scale)
        {
            return RoundOutcome.Deferred;
        }

        var walk = new OrderWalk(round, space, random);
        var spent = new TimeSpan[Kinds.Length];
        for (var run = 0; run < FirstRuns << Math.Min(round.Order.Level, 10) && !round.IsOver; run++)
        {
            var (kind, began) = (Array.IndexOf(spent, spent.Min()), round.Elapsed);
            Kinds[kind].Run(walk);
            spent[kind] += (round.Elapsed - began) / Kinds[kind].Share;
        }

        return RoundOutcome.Completed;
    }
}
