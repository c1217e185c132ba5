using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>Cuts each scene's day into tracks around a set of pinned observations. Builds one space.</summary>
internal sealed class SpaceBuilder(Problem problem, Timeline timeline, double scale)
{
    private const long MostCells = 200_000_000;

    private readonly List<Track> tracks = [];
    private readonly List<double> constants = [];
    private long cells;

    /// <param name="pins">A feasible schedule with every fixed observation in it.</param>
    /// <param name="starts">Where other observations may start; by default, wherever the instance allows.</param>
    public SearchSpace Build(Placement[] pins, StartRanges? starts = null)
    {
        Reserve((4L * timeline.Groups * timeline.Stride) + (4L * timeline.Groups * timeline.Groups));
        Reserve(starts is null
            ? problem.Scenes.Sum(scene => (long)scene.OpenSlots * scene.Modes.Length)
            : 0, isAhead: true);
        starts ??= (scene, mode) => [.. problem.Scenes[scene].Starts(mode)];
        var pinsOf = pins.OrderBy(pin => pin.Slot).ToLookup(pin => pin.Scene);
        var blocked = new Dictionary<(int Group, int Duration), SlotRange[]>();
        for (var scene = 0; scene < problem.Scenes.Length; scene++)
        {
            Interruption.Poll();
            if (problem.Worth.OfScene[scene] == 0)
            {
                continue;
            }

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

            AddScene(scene, new ChainRules(problem.Scenes[scene], timeline, group, scale), free, [.. pinsOf[scene]]);
        }

        return new SearchSpace(problem, timeline, pins, [.. tracks], ScheduleRules.Sum(constants), scale);
    }

    private static IEnumerable<SlotRange> Clip(SlotRange[] ranges, int first, int last)
    {
        var from = SlotRange.FirstReaching(ranges, first);
        for (var at = from; at < ranges.Length && ranges[at].First <= last && first <= last; at++)
        {
            yield return new SlotRange(Math.Max(first, ranges[at].First), Math.Min(last, ranges[at].Last));
        }
    }

    private void AddScene(int scene, ChainRules rules, SlotRange[][] starts, Placement[] pins)
    {
        var own = problem.Scenes[scene];
        constants.AddRange(own.VisitValue > 0 ? pins.Select(pin => own.VisitGain(pin, int.MaxValue)) : []);
        var free = new SlotRange[starts.Length][];
        for (var mode = 0; mode < starts.Length; mode++)
        {
            var near = rules.Near[mode];
            free[mode] = pins.Length >= own.MaxVisits ? [] : SlotRange.Subtract(starts[mode], SlotRange.Merge(
                pins.Select(pin => new SlotRange(pin.Slot - near + 1, pin.Slot + rules.Near[pin.Mode] - 1))));
        }

        var all = SlotRange.Merge(free.SelectMany(ranges => ranges));
        if (all.Length > 0 && (own.IsLimited || pins.Length < own.Quota.Visits))
        {
            AddCounted(scene, rules, free, new SlotRange(all[0].First, all[^1].Last), pins);
            return;
        }

        constants.Add(own.Quota.Value * Math.Min(pins.Length, own.Quota.Visits));
        for (var at = 0; at <= pins.Length; at++)
        {
            AddSegment(scene, rules, free, all, pins[Math.Max(0, at - 1)..at], pins[at..Math.Min(pins.Length, at + 1)],
                pins.Length);
        }
    }

    /// <summary>One track from the last pin before the free starts to the first after them.</summary>
    private void AddCounted(int scene, ChainRules rules, SlotRange[][] free, SlotRange span, Placement[] pins)
    {
        var first = Math.Max(0, Array.FindLastIndex(pins, pin => pin.Slot < span.First));
        var end = Array.FindIndex(pins, pin => pin.Slot > span.Last) is >= 0 and var after ? after + 1 : pins.Length;
        var (own, elsewhere) = (problem.Scenes[scene], pins.Length - (end - first));
        constants.Add(own.Quota.Value * Math.Min(elsewhere, own.Quota.Visits));
        constants.AddRange(Enumerable.Range(1, Math.Max(0, pins.Length - 1)).Where(at => at <= first || at >= end)
            .Select(at => own.PairGain(pins[at - 1], pins[at])));
        span = pins.Length == 0 ? span
            : new SlotRange(Math.Min(span.First, pins[first].Slot), Math.Max(span.Last, pins[end - 1].Slot));
        var track = NewTrack(scene, rules, free, span, pins[first..end], elsewhere);

        // Taking a pin in costs a chain one pair and, at its limit, one observation with its two pairs.
        var bonus = 5 * own.UsualValue / scale;
        tracks.Add(track with { PinBonus = bonus, Bonuses = bonus * track.Pins.Length });
    }

    /// <summary>Adds the tracks between two consecutive pins of a scene, either of which may be absent.</summary>
    private void AddSegment(
        int scene, ChainRules rules, SlotRange[][] free, SlotRange[] all, Placement[] head, Placement[] tail,
            int pinned)
    {
        SlotRange[] between =
            [.. Clip(all, head is [var before] ? before.Slot : 0, tail is [var after] ? after.Slot : int.MaxValue)];
        if (between.Length == 0)
        {
            constants.Add(head is [var a] && tail is [var b] ? problem.Scenes[scene].PairGain(a, b) : 0);
            return;
        }

        SlotRange[] nodes = [.. head.Select(Alone), .. between, .. tail.Select(Alone)];
        for (int from = 0, to = 0; to < nodes.Length; to++)
        {
            if (to + 1 == nodes.Length || nodes[to + 1].First - nodes[to].Last > rules.Reach)
            {
                var span = new SlotRange(nodes[from].First, nodes[to].Last);
                Placement[] pins = [.. from == 0 ? head : [], .. to + 1 == nodes.Length ? tail : []];
                var holdsPair = span.Length > rules.Nearest && rules.Nearest <= rules.Far;
                if (holdsPair || (problem.Scenes[scene].VisitValue > 0 && to - from >= pins.Length))
                {
                    tracks.Add(NewTrack(scene, rules, free, span, pins, pinned));
                }

                from = to + 1;
            }
        }

        static SlotRange Alone(Placement pin) => new(pin.Slot, pin.Slot);
    }

    private Track NewTrack(
        int scene, ChainRules rules, SlotRange[][] free, SlotRange span, Placement[] pins, int elsewhere)
    {
        var (stride, grades) =
            (Track.StrideFor(span.Length), new Grades(problem.Scenes[scene], span, scale, elsewhere));
        Reserve((long)rules.Modes * stride * (grades.IsPlain ? 1 : 4));

        // What a kernel needs to plan it.
        Reserve(4L * rules.Modes * stride * (grades.IsPlain ? (rules.Modes + 3) / 4 : grades.Counts), isAhead: true);
        var mask = new float[rules.Modes * stride];
        Array.Fill(mask, float.NegativeInfinity);
        for (var mode = 0; mode < rules.Modes; mode++)
        {
            foreach (var range in Clip(free[mode], span.First, span.Last))
            {
                Array.Clear(mask, (mode * stride) + range.First - span.First, range.Length);
            }
        }

        return new Track
        {
            Scene = scene,
            Rules = rules,
            Grades = grades,
            Row = timeline.GroupOf(scene) * timeline.Stride,
            First = span.First,
            Length = span.Length,
            Pins = pins.Length == 0 ? [] : [.. pins.Select(pin => (pin.Mode * stride) + pin.Slot - span.First).Order()],
            Mask = mask,
        };
    }

    /// <param name="more">Cells of four bytes.</param>
    /// <param name="isAhead">Only asks whether they would fit.</param>
    private void Reserve(long more, bool isAhead = false)
    {
        if (cells + more > MostCells)
        {
            throw new TooLargeException(
                $"its scenes, modes, counts and groups span more than {MostCells:N0} slots in all");
        }

        cells += isAhead ? 0 : more;
    }
}
