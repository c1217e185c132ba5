using GeoCape.Core.Model;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Scoring;

/// <summary>
/// Finds where the true day differs from the planned one in more than its weather, which makes their gains
/// incomparable. Each answer is the first such difference in words, or null.
/// </summary>
internal static class RuleMismatch
{
    /// <summary>A plan may be wary of cloud in any way, and still be held against the one truth.</summary>
    private static readonly string[] OfWeather = ["max-cloud", "quality-step", "quality"];

    public static string? InOptions(
        IReadOnlyDictionary<string, string>? planned, IReadOnlyDictionary<string, string>? actual)
    {
        if (planned is null || actual is null)
        {
            return null;
        }

        // A truth that is not graded by cloud would count in full what the plan has discounted.
        var isGradedOtherwise = Grades(planned, "air-mass") != Grades(actual, "air-mass")
            || (Grades(planned, "cloud") && !Grades(actual, "cloud"));
        return planned.Keys.Union(actual.Keys).Except(OfWeather)
            .Where(name => planned.GetValueOrDefault(name) != actual.GetValueOrDefault(name))
            .Concat(isGradedOtherwise ? ["quality"] : [])
            .Select(name => $"it was built with {Option(actual, name)}, but the plan with {Option(planned, name)}")
            .FirstOrDefault();
    }

    public static string? InScenes(Instance planned, Instance actual)
    {
        var scenes = planned.Scenes.ToDictionary(scene => scene.Id);
        return actual.Scenes.Where(scene => scenes.ContainsKey(scene.Id))
            .SelectMany(scene => RulesOf(actual, scene).Zip(RulesOf(planned, scenes[scene.Id]))
                .Where(rule => !Equals(rule.First.Value, rule.Second.Value))
                .Select(rule => $"scene {Quote(scene.Id)} has another {rule.First.Name} than it was planned with"))
            .FirstOrDefault();
    }

    private static bool Grades(IReadOnlyDictionary<string, string> options, string factor) =>
        options.GetValueOrDefault("quality", "").Split(',').Contains(factor);

    private static string Option(IReadOnlyDictionary<string, string> options, string name) =>
        options.TryGetValue(name, out var value) ? $"--{name} {value}" : $"no --{name}";

    private static (string Name, object? Value)[] RulesOf(Instance day, Scene scene) =>
    [
        ("gain", scene.Gain ?? day.Gain),
        ("visitValue", scene.VisitValue),
        ("maxVisits", scene.MaxVisits),
        ("duration", scene.Duration),
    ];
}
