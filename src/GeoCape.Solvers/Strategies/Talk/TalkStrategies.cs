using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies.Talk.Disjunctive;
using GeoCape.Solvers.Strategies.Talk.Energetic;
using GeoCape.Solvers.Strategies.Talk.Interval;
using GeoCape.Solvers.Strategies.Talk.TimeIndexed;

namespace GeoCape.Solvers.Strategies.Talk;

/// <summary>The talk's methods, which run only when named.</summary>
internal static class TalkStrategies
{
    /// <remarks>A second round of one MILP at the same time would repeat the first one's bounds.</remarks>
    public static StrategySpec[] All { get; } =
    [
        new("interval", () => new IntervalStrategy()) { FirstRound = 5, LongestRound = 600 },
        new("time-indexed", () => new TimeIndexedStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
        new("disjunctive", () => new DisjunctiveStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
        new("energetic", () => new EnergeticStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
    ];
}
