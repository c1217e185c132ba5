using GeoCape.Core;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies.ArcFlow;
using GeoCape.Solvers.Strategies.CpSat;
using GeoCape.Solvers.Strategies.Lns;
using GeoCape.Solvers.Strategies.Milp;
using GeoCape.Solvers.Strategies.Negotiate;
using GeoCape.Solvers.Strategies.Newton;
using GeoCape.Solvers.Strategies.Order;
using GeoCape.Solvers.Strategies.Prices;
using GeoCape.Solvers.Strategies.Split;
using GeoCape.Solvers.Strategies.Sweep;
using GeoCape.Solvers.Strategies.Talk.Disjunctive;
using GeoCape.Solvers.Strategies.Talk.Energetic;
using GeoCape.Solvers.Strategies.Talk.Interval;
using GeoCape.Solvers.Strategies.Talk.TimeIndexed;
using GeoCape.Solvers.Strategies.Tours;

namespace GeoCape.Solvers.Strategies;

/// <summary>Every strategy, cheapest first.</summary>
internal static class StrategyCatalog
{
    public static IReadOnlyList<StrategySpec> All { get; } =
    [
        new("prices", () => new PricesStrategy())
        {
            IsDefault = true, Certifies = true, SweepsWhole = true, Parallel = 1, FirstRound = 2, LongestRound = 10,
        },
        new("sweep", () => new SweepStrategy())
        {
            IsDefault = true, Certifies = true, Weight = 0.5, Parallel = 1, After = [("prices", 1)],
            OffersLeaf = true, Suits = SweepStrategy.Suits,
        },
        new("negotiate", () => new NegotiateStrategy())
        {
            IsDefault = true, SweepsWhole = true, Weight = 2, FirstRound = 1, LongestRound = 4, After = [("prices", 1)],
        },
        new("newton", () => new NewtonStrategy())
        {
            IsDefault = true, Certifies = true, Weight = 16, Parallel = 1, FirstRound = 20,
            After = [("prices", 2), ("negotiate", 1)], Suits = NewtonStrategy.Suits,
        },
        new("tours", () => new ToursStrategy())
        {
            IsDefault = true, Certifies = true, Weight = 48, Parallel = 1, FirstRound = 8, LongestRound = 120,
            After = [("prices", 2), ("negotiate", 1)], OffersLeaf = true,
            Suits = problem => problem.Setups.GroupCount > 1,
        },
        new("order", () => new OrderStrategy())
        {
            IsDefault = true, Weight = 12, FirstRound = 3, LongestRound = 8, After = [("prices", 2), ("negotiate", 1)],
            Suits = OrderStrategy.Suits,
        },
        new("milp", () => new MilpStrategy())
        {
            IsDefault = true, Weight = 6, Handicap = 0.8, Parallel = 1, FirstRound = 16, LongestRound = 120,
            After = [("prices", 2), ("negotiate", 2), ("split", 1)],
        },
        new("lns", () => new LnsStrategy())
        {
            IsDefault = true, FirstRound = 0.25, LongestRound = 2,
            After = [("prices", 2), ("negotiate", 4), ("split", 1)],
        },
        new("split", () => new SplitStrategy())
        {
            IsDefault = true, Certifies = true, Weight = 16, TakesSubproblems = true, FirstRound = 4,
            UsualRound = 0.5, After = [("prices", 2), ("negotiate", 2), ("newton", int.MaxValue)],
        },
        new("cp-sat", () => new CpSatStrategy())
        {
            IsDefault = true, Weight = 0.1, After = [("negotiate", 6), ("milp", 1)],
        },
        new("arc-flow", () => new ArcFlowStrategy()) { Parallel = 1, FirstRound = 10, LongestRound = 600 },

        // The talk's methods. A second round of one MILP at the same time would repeat the first one's bounds.
        new("interval", () => new IntervalStrategy()) { FirstRound = 5, LongestRound = 600 },
        new("time-indexed", () => new TimeIndexedStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
        new("disjunctive", () => new DisjunctiveStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
        new("energetic", () => new EnergeticStrategy()) { FirstRound = 10, LongestRound = 3600, Parallel = 1 },
    ];

    /// <exception cref="BadInputException">There is no strategy of that name.</exception>
    public static StrategySpec Find(string name) => All.FirstOrDefault(spec => spec.Name == name)
        ?? throw new BadInputException(
            $"unknown strategy '{name}'; choose from {string.Join(", ", All.Select(spec => spec.Name))}");

    /// <summary>The named strategies, or the default portfolio where none is named. To certify takes a tree.</summary>
    public static StrategySpec[] Select(IReadOnlyList<string> names, bool certify = false)
    {
        var chosen = names.Select(Find).ToHashSet();
        return [.. All.Where(spec =>
            (names.Count == 0 ? spec.IsDefault : chosen.Contains(spec)) || (certify && spec.TakesSubproblems))];
    }

    /// <summary>
    /// The same for one instance. Where observations are long or have setups, negotiation packs them poorly, so the
    /// beams of <c>lns</c> do not wait for it and get more time. HiGHS would hold a core that tours put to better use.
    /// Without setups, <c>sweep</c> takes only what a first round of <c>split</c> leaves. On a large instance a step
    /// of <c>split</c> takes seconds, and HiGHS seldom beats it.
    /// </summary>
    public static StrategySpec[] Select(Problem problem, IReadOnlyList<string> names, bool certify) =>
    [
        .. Select(names, certify).Where(spec => names.Count > 0 || spec.Suits(problem)).Select(spec => spec.Name switch
        {
            "lns" when OrderStrategy.Suits(problem) =>
                spec with { Weight = 10, FirstRound = 1, After = [("prices", 2), ("negotiate", 2), ("order", 1)] },
            "milp" when problem.Setups.GroupCount > 1 =>
                spec with { Handicap = 4, After = [.. spec.After, ("tours", 3), ("order", 2)] },
            "milp" when NewtonStrategy.IsLarge(problem) => spec with { Handicap = 20 },
            "milp" when OrderStrategy.Suits(problem) => spec with { Handicap = 4 },
            "split" when NewtonStrategy.IsLarge(problem) => spec with { FirstRound = 60 },
            "sweep" when problem.Setups.Longest == 0 => spec with { After = [.. spec.After, ("split", 1)] },
            _ => spec,
        }),
    ];
}
