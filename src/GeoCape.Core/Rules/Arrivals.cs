using System.Runtime.CompilerServices;

namespace GeoCape.Core.Rules;

/// <summary>
/// The best way to reach each of a scene's choices from an earlier one, as a sweep through the day. A pair may be
/// counted at any level of quality that both its ends have. At one level its gain is a straight line, so the best
/// predecessor is a sliding maximum. Where the levels outnumber the predecessors, each of those is tried instead.
/// </summary>
internal sealed class Arrivals
{
    private readonly SlidingBest unpaired = new();
    private readonly List<SlidingBest> paired = [];
    private FixedPoint.Line[] lines = [];
    private int[] levelOf = [];
    private int[] nearOf = [];
    private int[] waits = [];
    private int[] next = [];
    private Int128[] byLevel = [];
    private Int128 anyEarlier;
    private int far;
    private int oldest;
    private int ready;
    private bool slides;

    /// <param name="scene">The scene.</param>
    /// <param name="nearest">By mode: the least distance from such a predecessor to the nodes that will ask.</param>
    /// <param name="line">Its pairs' gain.</param>
    /// <param name="nodes">All its choices.</param>
    public void Prepare(SceneRules scene, int[] nearest, FixedPoint.Line line, ReadOnlySpan<Choice> nodes)
    {
        var qualities = new SortedSet<double>();
        for (var at = 0; at < nodes.Length; at++)
        {
            _ = (at == 0 || nodes[at].Quality != nodes[at - 1].Quality) && qualities.Add(nodes[at].Quality);
        }

        double[] levels = [.. qualities];
        (levelOf, lines, byLevel) =
            (new int[nodes.Length], Array.ConvertAll(levels, line.Of), new Int128[levels.Length]);
        for (var at = 0; at < nodes.Length && levels.Length > 1; at++)
        {
            levelOf[at] = Array.BinarySearch(levels, nodes[at].Quality);
        }

        nearOf = nearest;
        (waits, far) = ([.. nearOf.Distinct()], scene.Gain.MaxSeparation);
        slides =
            levels.Length <= Math.Max(1, (far - scene.Gain.MinSeparation + 1.0) * nearOf.Length * nearOf.Length / 4);
        while (slides && paired.Count < levels.Length)
        {
            paired.Add(new SlidingBest());
        }
    }

    public void Restart()
    {
        unpaired.Clear();
        paired.ForEach(window => window.Clear());
        (next, oldest, ready) = (new int[waits.Length], 0, 0);
    }

    /// <summary>
    /// Takes in the predecessors that are far enough before a slot, and drops those before the floor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<Choice> nodes, Int128[] scores, int slot, int floor)
    {
        for (var wait = 0; wait < waits.Length; wait++)
        {
            while (slot - nodes[next[wait]].Slot >= waits[wait])
            {
                next[wait] = Admit(nodes, scores, next[wait], waits[wait]);
                ready = Math.Max(ready, next[wait]);
            }
        }

        var first = Math.Max(floor, slot - far);
        while (nodes[oldest].Slot < first)
        {
            oldest++;
        }

        var best = anyEarlier = unpaired.From(floor);
        for (var level = 0; level < lines.Length && slides; level++)
        {
            var key = paired[level].From(first);
            byLevel[level] = best = key == FixedPoint.None ? best : Int128.Max(best, key + lines[level].At(slot));
        }
    }

    /// <summary>The best score on arriving at a node of the current slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Int128 At(ReadOnlySpan<Choice> nodes, Int128[] scores, int node)
    {
        var best = slides ? byLevel[levelOf[node]] : anyEarlier;
        for (var from = oldest; from < ready && !slides; from++)
        {
            var separation = nodes[node].Slot - nodes[from].Slot;
            if (separation >= nearOf[nodes[from].Mode] && scores[from] != FixedPoint.None)
            {
                best = Int128.Max(best, scores[from] + lines[Math.Min(levelOf[from], levelOf[node])].At(separation));
            }
        }

        return best;
    }

    /// <summary>Takes in those nodes of one slot that have this wait.</summary>
    /// <returns>The first node of the next slot.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Admit(ReadOnlySpan<Choice> nodes, Int128[] scores, int from, int wait)
    {
        var (slot, best) = (nodes[from].Slot, FixedPoint.None);
        var entering = byLevel.AsSpan(0, slides ? byLevel.Length : 1);
        entering.Fill(FixedPoint.None);
        for (; nodes[from].Slot == slot; from++)
        {
            ref var atLevel = ref entering[slides ? levelOf[from] : 0];
            atLevel = nearOf[nodes[from].Mode] == wait ? Int128.Max(atLevel, scores[from]) : atLevel;
        }

        for (var level = entering.Length - 1; level >= 0; level--)
        {
            if ((best = Int128.Max(best, entering[level])) != FixedPoint.None && slides)
            {
                paired[level].Add(slot, best - (lines[level].Slope * slot));
            }
        }

        if (best != FixedPoint.None)
        {
            unpaired.Add(slot, best);
        }

        return from;
    }
}
