using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Baselines;

/// <summary>The slots at which a scene's observations can start, in any mode, the fixed ones included.</summary>
internal sealed class SceneStarts
{
    private SceneStarts(int index, SceneRules rules)
    {
        (Index, Rules) = (index, rules);
        Ranges = SlotRange.Merge(Enumerable.Range(0, rules.Modes.Length).SelectMany(InMode));
        Count = Ranges.Sum(range => range.Length);
        MostObservations = EarliestStarts().Count();
    }

    public int Index { get; }

    public SceneRules Rules { get; }

    public SlotRange[] Ranges { get; }

    public int Count { get; }

    public int MostObservations { get; }

    public int First => Ranges[0].First;

    public int Last => Ranges[^1].Last;

    /// <summary>The longest separation that both earns something and fits the day.</summary>
    public int LongestValued => Math.Min(Rules.Gain.MaxSeparation, Last - First);

    public IEnumerable<int> Slots => Ranges.SelectMany(range => Enumerable.Range(range.First, range.Length));

    /// <summary>The scenes that matter: those with room for a pair, or with a fixed observation.</summary>
    public static SceneStarts[] Of(Problem problem) => [.. problem.Scenes
        .Select((rules, index) => new SceneStarts(index, rules))
        .Where(scene => scene.MostObservations > 1 || scene.Rules.Fixed.Length > 0)];

    /// <summary>A pair adds its value at the minimum, and the slope for each further slot.</summary>
    public static double ObjectiveTerms(Problem problem) => Of(problem).Sum(
        scene => (scene.MostObservations - 1.0) * (scene.LongestValued - scene.Rules.Gain.MinSeparation + 1));

    public IEnumerable<SlotRange> InMode(int mode) => Rules.Starts(mode)
        .Concat(Rules.Fixed.Where(pin => pin.Mode == mode).Select(pin => new SlotRange(pin.Slot, pin.Slot)));

    /// <summary>The earliest start of the first observation, of the second, and so on to the last that fits.</summary>
    public IEnumerable<int> EarliestStarts()
    {
        var next = 0;
        foreach (var range in Ranges)
        {
            for (next = Math.Max(next, range.First); next <= range.Last; next += Rules.Gain.MinSeparation)
            {
                yield return next;
            }
        }
    }
}
