using GeoCape.Core;

namespace GeoCape.Solvers.Search;

/// <summary>Every strategy, cheapest first.</summary>
internal static class StrategyCatalog
{
    public static IReadOnlyList<StrategySpec> All { get; } =
    [
    ];

    /// <exception cref="BadInputException">There is no strategy of that name.</exception>
    public static StrategySpec Find(string name) => All.FirstOrDefault(spec => spec.Name == name)
        ?? throw new BadInputException(
            $"unknown strategy '{name}'; choose from {string.Join(", ", All.Select(spec => spec.Name))}");

    /// <summary>The named strategies, or the default portfolio where none is named.</summary>
    public static StrategySpec[] Select(IReadOnlyList<string> names)
    {
        var chosen = names.Select(Find).ToHashSet();
        return [.. All.Where(spec => names.Count == 0 ? spec.IsDefault : chosen.Contains(spec))];
    }
}
