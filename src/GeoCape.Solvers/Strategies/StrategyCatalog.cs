using GeoCape.Core;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Baselines;
using GeoCape.Solvers.Baselines.Disjunctive;
using GeoCape.Solvers.Baselines.Energetic;
using GeoCape.Solvers.Baselines.Interval;
using GeoCape.Solvers.Baselines.TimeIndexed;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>Every strategy, cheapest first. Each says for itself what it suits, and how much time it wants.</summary>
internal static class StrategyCatalog
{
    private static readonly Func<Traits, StrategySpec>[] Specs =
    [
        PricesStrategy.Spec,
        SweepStrategy.Spec,
        NegotiateStrategy.Spec,
        NewtonStrategy.Spec,
        ToursStrategy.Spec,
        OrderStrategy.Spec,
        MilpStrategy.Spec,
        LnsStrategy.Spec,
        SplitStrategy.Spec,
        CpSatStrategy.Spec,
        ArcFlowStrategy.Spec,
        _ => new("interval", () => new IntervalStrategy()) { FirstRound = 5, LongestRound = 600 },
        _ => TalkStrategy.OnHighs("time-indexed", () => new TimeIndexedStrategy()),
        _ => TalkStrategy.OnHighs("disjunctive", () => new DisjunctiveStrategy()),
        _ => TalkStrategy.OnHighs("energetic", () => new EnergeticStrategy()),
    ];

    /// <summary>As they are for a day that has every trait, so that all that are ever a default say so.</summary>
    public static IReadOnlyList<StrategySpec> All { get; } = Array.ConvertAll(Specs, spec => spec(
        new Traits { HasRoutes = true, IsPacking = true, IsLarge = true, FitsNewton = true, HasFewScenes = true }));

    /// <exception cref="BadInputException">There is no strategy of that name.</exception>
    public static StrategySpec Find(string name) => All.FirstOrDefault(spec => spec.Name == name)
        ?? throw new BadInputException(
            $"unknown strategy '{name}'; choose from {string.Join(", ", All.Select(spec => spec.Name))}");

    /// <exception cref="BadInputException">There is no strategy of one of these names.</exception>
    public static StrategySpec[] Select(IReadOnlyList<string> names) => [.. names.Select(Find)];

    /// <summary>The named strategies, or the default portfolio where none is named. To certify takes a tree.</summary>
    /// <exception cref="BadInputException">A strategy is unknown.</exception>
    public static StrategySpec[] Select(Problem problem, SolveOptions options, Parameters parameters)
    {
        var day = Traits.Of(problem, parameters);
        var named = Select(options.Strategies).Select(spec => spec.Name).ToList();
        var specs = Specs.Select(spec => spec(day));
        return [.. specs.Where(spec => IsChosen(spec) || (options.Certify && spec.TakesSubproblems))];

        bool IsChosen(StrategySpec spec) => named.Count > 0
            ? named.Contains(spec.Name)
            : spec.IsDefault && spec.Name != parameters.LeftOut && !(spec.IsNative && options.WorkLimit is not null);
    }
}
