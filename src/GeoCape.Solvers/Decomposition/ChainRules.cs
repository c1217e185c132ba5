using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition;

/// <summary>One scene's separations and gains in the kernel's terms, with gains divided by a common scale.</summary>
internal sealed class ChainRules
{
    private readonly double[] values;
    private readonly double[] slopes;
    private readonly GainRule gain;
    private readonly double scale;
    private readonly int extent;

    public ChainRules(Problem problem, int index, Timeline timeline, double scale)
    {
        var scene = problem.Scenes[index];
        (Modes, gain, this.scale) = (scene.Modes.Length, scene.Gain, scale);
        var (valued, alone) = (scene.Gain.LargestValue + scene.VisitValue, problem.Worth.OfScene[index]);
        Largest = (Math.Min(valued, 2 * alone) + scene.Quota.Value + (problem.Changes?.Cost ?? 0)) / scale;
        NeedsDoubles =
            scene.UsualValue / scale is > 2 * Scales.Spread or (> 0 and < 1 / (Scales.Spread * Scales.Spread));
        Far = Math.Min(scene.Gain.MaxSeparation, timeline.Slots);
        var edges = scene.Open.SelectMany(range => new[] { range.First, range.Last });
        int[] slots = [.. edges, .. scene.Fixed.Select(pin => pin.Slot)];
        extent = slots is [] ? 0 : slots.Max() - slots.Min();

        int[] groups = [.. Enumerable.Range(0, Modes).Select(mode => timeline.GroupOf(index, mode))];
        Lines = Array.ConvertAll(groups, group => group * timeline.Stride);
        var isOneGroup = !groups.AsSpan().ContainsAnyExcept(groups[0]);
        var setup = isOneGroup ? timeline.Setup(groups[0], groups[0]) : 0;
        RelaxesSetup = !isOneGroup && Array.Exists(groups, group => timeline.Setup(group, group) > 0);
        (Near, Occupancy) = (new int[Modes], new int[Modes]);
        (values, slopes) = (new double[Modes * Modes], new double[Modes * Modes]);
        for (var from = 0; from < Modes; from++)
        {
            var duration = scene.Modes[from].Duration;
            Near[from] = Math.Max(scene.Gain.MinSeparation, duration + setup);
            Occupancy[from] = duration + timeline.Tail(groups[from]);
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

    /// <summary>Whether it has a setup to itself on one of several instruments, which its chains do not mind.</summary>
    public bool RelaxesSetup { get; }

    /// <summary>By mode: the cell of slot 0 in its group's line.</summary>
    public int[] Lines { get; }

    /// <summary>A pair's gain at quality 1, by separation up to <see cref="Far"/> or past the scene's day.</summary>
    public double[] Gains => field ??=
    [
        .. Enumerable.Range(0, Math.Min(Far, extent + Timeline.Margin) + 1)
            .Select(apart => gain.ValueAt(apart) / scale),
    ];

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
