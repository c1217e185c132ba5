using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Baselines.TimeIndexed;

/// <summary>A binary for each scene and slot, and one for each valued pair of consecutive observations.</summary>
internal sealed class TimeIndexedStrategy : TalkStrategy
{
    public override double EstimateBytes(Problem problem) => SceneStarts.Of(problem).Sum(scene =>
    {
        var (shortest, longest) = (scene.Rules.Gain.MinSeparation, scene.LongestValued);
        var links = (double)scene.Count * Math.Clamp(longest - shortest + 1, 0, scene.Count);

        // Only a link of twice the minimum separation or more can pass over a third observation.
        var wide = Math.Clamp(longest - (2.0 * shortest) + 1, 0, scene.Count);
        var passing = scene.Count * wide * (wide + 1) / 2;
        return HintedMilp.Bytes(
            scene.Count + links, (scene.Count * (4.0 + Math.Min(shortest, scene.Count))) + (2 * links) + passing);
    });

    public override TalkModel Build(Problem problem, Placement[] incumbent)
    {
        var milp = new HintedMilp(problem, incumbent, NativeEngine.Highs);
        var observations = new List<(Placement Placement, int Taken)>();
        foreach (var scene in SceneStarts.Of(problem))
        {
            var (slots, known) = (scene.Slots.ToArray(), milp.IncumbentSlots(scene));
            var taken = Array.ConvertAll(slots, slot => milp.Binary(Array.BinarySearch(known, slot) >= 0));
            observations.AddRange(slots.Zip(taken, (slot, binary) => (new Placement(scene.Index, slot), binary)));
            KeepApart(milp, scene, slots, taken);
            LinkConsecutive(milp, scene, slots, taken, [.. known.Zip(known.Skip(1))]);
        }

        foreach (var rivals in observations.GroupBy(one => one.Placement.Slot, one => one.Taken))
        {
            milp.Limit(1, [.. rivals]);
        }

        return milp.Finish(
            values => [.. observations.Where(one => values[one.Taken] > 0.5).Select(one => one.Placement)]);
    }

    /// <summary>At most one observation in each longest run of starts that lie within the minimum separation.</summary>
    private static void KeepApart(HintedMilp milp, SceneStarts scene, int[] slots, int[] taken)
    {
        for (int first = 0, end = 0; first < slots.Length; first++)
        {
            var covered = end;
            while (end < slots.Length && slots[end] - slots[first] < scene.Rules.Gain.MinSeparation)
            {
                end++;
            }

            if (end > covered)
            {
                milp.Limit(1, taken[first..end]);
            }
        }
    }

    /// <summary>A link needs both its ends observed, and nothing observed between them.</summary>
    private static void LinkConsecutive(
        HintedMilp milp, SceneStarts scene, int[] slots, int[] taken, HashSet<(int, int)> known)
    {
        var gain = scene.Rules.Gain;
        var (leaving, arriving, passing) = (Lists(), Lists(), Lists());
        var next = Array.ConvertAll(
            slots, slot => Array.BinarySearch(slots, slot + gain.MinSeparation) is var at && at < 0 ? ~at : at);
        for (var from = 0; from < slots.Length; from++)
        {
            for (var to = next[from]; to < slots.Length && slots[to] - slots[from] <= gain.MaxSeparation; to++)
            {
                var link = milp.Binary(
                    known.Contains((slots[from], slots[to])), milp.Units(scene, gain.ValueAt(slots[to] - slots[from])));
                leaving[from].Add(link);
                arriving[to].Add(link);
                for (var between = next[from]; next[between] <= to; between++)
                {
                    passing[between].Add(link);
                }
            }
        }

        for (var at = 0; at < slots.Length; at++)
        {
            foreach (var links in new[] { leaving[at], arriving[at] }.Where(links => links.Count > 0))
            {
                milp.AtMost(0, links.Select(link => (link, 1.0)).Append((taken[at], -1)));
            }

            milp.Limit(1, [taken[at], .. passing[at]]);
        }

        List<int>[] Lists() => Array.ConvertAll(slots, _ => new List<int>());
    }
}
