using GeoCape.Core.Model;

namespace GeoCape.Core.Forecast;

/// <summary>What one more observation of a scene can push out of a plan. Default values are set to outbid it.</summary>
internal sealed class Displacement
{
    private readonly int shortest;
    private readonly double largestGain;
    private readonly Dictionary<string, int> setupInto = [], setupOutOf = [];
    private readonly Dictionary<string, long> leastUse = [];

    public Displacement(IReadOnlyList<Scene> scenes, IReadOnlyList<Setup> setups, GainRule shared)
    {
        shortest = scenes.Select(scene => scene.Duration).DefaultIfEmpty(1).Min();
        largestGain = scenes.Select(scene => (scene.Gain ?? shared).LargestValue + scene.VisitValue)
            .DefaultIfEmpty().Max();
        foreach (var setup in setups)
        {
            setupInto[setup.To] = Math.Max(setup.Slots, setupInto.GetValueOrDefault(setup.To));
            setupOutOf[setup.From] = Math.Max(setup.Slots, setupOutOf.GetValueOrDefault(setup.From));
        }

        foreach (var (resource, use) in scenes.SelectMany(UsesOf))
        {
            leastUse[resource] = Math.Min(use, leastUse.GetValueOrDefault(resource, use));
        }
    }

    /// <summary>An observation earns at most two pairs and a visit, so this is more than any loses.</summary>
    public double ObservationValue => largestGain > 0 ? 3 * largestGain : 1;

    /// <summary>How many others may have to go, to make room for its length and setups or for what it uses.</summary>
    public double Count(Scene scene)
    {
        var group = scene.Group ?? scene.Id;
        var slots = (double)setupInto.GetValueOrDefault(group) + scene.Duration + setupOutOf.GetValueOrDefault(group);
        return UsesOf(scene)
            .Select(use => Math.Ceiling((double)use.Value / leastUse.GetValueOrDefault(use.Key, use.Value)))
            .Append(Math.Ceiling((slots - 1) / shortest) + 1)
            .Max();
    }

    /// <summary>More than those others gain by their pairs and visits.</summary>
    public double Value(Scene scene) => Math.Min(SiteScenes.Times(ObservationValue, Count(scene)), Limits.Value);

    private static IEnumerable<KeyValuePair<string, long>> UsesOf(Scene scene) =>
        scene.Uses?.Where(use => use.Value > 0) ?? [];
}
