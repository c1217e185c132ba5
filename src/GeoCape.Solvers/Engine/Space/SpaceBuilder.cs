using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>Cuts each scene's day into tracks around a set of pinned observations. Builds one space.</summary>
internal sealed class SpaceBuilder(Problem problem, Timeline timeline)
{
    private const long MostCells = 200_000_000;

    private readonly List<Track> tracks = [];
    private readonly double scale =
        problem.Scenes.Select(scene => scene.Gain.LargestValue).Where(value => value > 0).DefaultIfEmpty(1).Max();

    private double constant;
    private long cells;

    /// <param name="pins">A feasible schedule with every fixed observation in it.</param>
    /// <param name="starts">Where other observations may start; by default, wherever the instance allows.</param>
    public SearchSpace Build(Placement[] pins, StartRanges? starts = null)
    {
        Reserve(4L * timeline.Groups * timeline.Stride);
        starts ??= (scene, mode) => [.. problem.Scenes[scene].Starts(mode)];
        var pinsOf = pins.OrderBy(pin => pin.Slot).ToLookup(pin => pin.Scene);
        var blocked = new Dictionary<(int Group, int Duration), SlotRange[]>();
        for (var scene = 0; scene < problem.Scenes.Length; scene++)
        {
            var (group, modes) = (timeline.GroupOf(scene), problem.Scenes[scene].Modes);
            var free = new SlotRange[modes.Length][];
            for (var mode = 0; mode < modes.Length; mode++)
            {
                var key = (group, modes[mode].Duration);
                if (!blocked.TryGetValue(key, out var holes))
                {
                    blocked[key] = holes = SlotRange.Merge(pins.Select(pin => timeline.Shadow(pin, key.group))
                        .Select(shadow => new SlotRange(shadow.First - key.Duration + 1, shadow.Last)));
                }

                free[mode] = SlotRange.Subtract(starts(scene, mode), holes);
            }

            var rules = new ChainRules(problem.Scenes[scene], timeline, group, scale);
            Placement? head = null;
            foreach (var pin in pinsOf[scene])
            {
                AddSegment(scene, rules, free, head, pin);
                head = pin;
            }

            AddSegment(scene, rules, free, head, null);
        }

        return new SearchSpace(problem, timeline, pins, [.. tracks], constant, scale);
    }

    private static IEnumerable<SlotRange> Clip(SlotRange[] ranges, int first, int last)
    {
        var from = SlotRange.FirstReaching(ranges, first);
        for (var at = from; at < ranges.Length && ranges[at].First <= last && first <= last; at++)
        {
            yield return new SlotRange(Math.Max(first, ranges[at].First), Math.Min(last, ranges[at].Last));
        }
    }

    /// <summary>Adds the tracks between two consecutive pins of a scene, either of which may be absent.</summary>
    private void AddSegment(int scene, ChainRules rules, SlotRange[][] starts, Placement? head, Placement? tail)
    {
        var first = head is { } before ? before.Slot + rules.Near[before.Mode] : 0;
        var free = new SlotRange[starts.Length][];
        for (var mode = 0; mode < starts.Length; mode++)
        {
            free[mode] = [.. Clip(starts[mode], first, tail?.Slot - rules.Near[mode] ?? int.MaxValue)];
        }

        if (Array.TrueForAll(free, ranges => ranges.Length == 0))
        {
            constant += head is { } a && tail is { } b
                ? problem.Scenes[scene].PairGain(a, b)
                : 0;
            return;
        }

        var ends = new[] { head, tail }.OfType<Placement>().Select(pin => new SlotRange(pin.Slot, pin.Slot));
        var nodes = SlotRange.Merge(free.SelectMany(ranges => ranges).Concat(ends));
        for (int from = 0, to = 0; to < nodes.Length; to++)
        {
            if (to + 1 == nodes.Length || nodes[to + 1].First - nodes[to].Last > rules.Reach)
            {
                var span = new SlotRange(nodes[from].First, nodes[to].Last);
                AddTrack(scene, rules, free, span, from == 0 ? head : null, to + 1 == nodes.Length ? tail : null);
                from = to + 1;
            }
        }
    }

    private void AddTrack(
        int scene, ChainRules rules, SlotRange[][] free, SlotRange span, Placement? head, Placement? tail)
    {
        if (span.Length <= rules.Nearest || rules.Nearest > rules.Far)
        {
            return;
        }

        var stride = Track.StrideFor(span.Length);
        Reserve((long)rules.Modes * stride);
        var mask = new float[rules.Modes * stride];
        Array.Fill(mask, float.NegativeInfinity);
        for (var mode = 0; mode < rules.Modes; mode++)
        {
            foreach (var range in Clip(free[mode], span.First, span.Last))
            {
                Array.Clear(mask, (mode * stride) + range.First - span.First, range.Length);
            }
        }

        tracks.Add(new Track
        {
            Scene = scene,
            Rules = rules,
            Row = timeline.GroupOf(scene) * timeline.Stride,
            First = span.First,
            Length = span.Length,
            HeadMode = head?.Mode ?? -1,
            TailMode = tail?.Mode ?? -1,
            Mask = mask,
        });
    }

    private void Reserve(long more)
    {
        if ((cells += more) > MostCells)
        {
            throw new TooLargeException($"its scenes, modes and groups span more than {MostCells:N0} slots in all");
        }
    }
}
