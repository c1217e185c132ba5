using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>One scene's separations and gains in the kernel's terms, with gains divided by a common scale.</summary>
internal sealed class ChainRules
{
    private readonly double[] values;
    private readonly double[] slopes;
    private readonly GainRule gain;
    private readonly double scale;

    public ChainRules(SceneRules scene, Timeline timeline, int group, double scale)
    {
        (Modes, gain, this.scale) = (scene.Modes.Length, scene.Gain, scale);
        Largest = (scene.Gain.LargestValue + scene.VisitValue + scene.Quota.Value) / scale;
        NeedsDoubles = scene.UsualValue / scale is > 2 * Scales.Spread or < 1 / (Scales.Spread * Scales.Spread);
        Far = Math.Min(scene.Gain.MaxSeparation, timeline.Slots);
        (Near, Occupancy) = (new int[Modes], new int[Modes]);
        (values, slopes) = (new double[Modes * Modes], new double[Modes * Modes]);
        for (var from = 0; from < Modes; from++)
        {
            var duration = scene.Modes[from].Duration;
            Near[from] = Math.Max(scene.Gain.MinSeparation, duration + timeline.Setup(group, group));
            Occupancy[from] = duration + timeline.Tail(group);
            for (var to = 0; to < Modes; to++)
            {
                var share = Math.Min(scene.Modes[from].Quality, scene.Modes[to].Quality) / scale;
                values[(from * Modes) + to] = scene.Gain.ValueAt(Near[from]) * share;
                slopes[(from * Modes) + to] = scene.Gain.Slope * share;
            }
        }

        (Nearest, Reach) = (Near.Min(), Math.Max(Far, Near.Max() - 1));
        Block = Math.Min(Nearest, Far - Near.Max() + 1);
    }

    public int Modes { get; }

    /// <summary>No observation adds more.</summary>
    public double Largest { get; }

    /// <summary>Whether its gains are too far from 1 for floats to tell them from the prices.</summary>
    public bool NeedsDoubles { get; }

    /// <summary>By separation up to <see cref="Far"/>: a pair's gain at quality 1.</summary>
    public double[] Gains => field ??= [.. Enumerable.Range(0, Far + 1).Select(apart => gain.ValueAt(apart) / scale)];

    public float[] RoundedGains => field ??= Array.ConvertAll(Gains, value => (float)value);

    /// <summary>By mode: the least separation from an observation to the scene's next.</summary>
    public int[] Near { get; }

    public int Nearest { get; }

    /// <summary>The longest separation that gains.</summary>
    public int Far { get; }

    /// <summary>Two observations further apart than this do not affect each other.</summary>
    public int Reach { get; }

    /// <summary>By mode: the cells that an observation pays for.</summary>
    public int[] Occupancy { get; }

    /// <summary>
    /// So many consecutive nodes do not depend on one another, and all gain from one common predecessor.
    /// </summary>
    public int Block { get; }

    /// <summary>The gain at the least separation.</summary>
    public double Value(int from, int to) => values[(from * Modes) + to];

    public double Slope(int from, int to) => slopes[(from * Modes) + to];
}
