using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Decomposition;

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
            if (problem.Worth.OfScene[scene] == 0 && !EarnsByRows(scene))
            {
                continue;
            }

            var modes = problem.Scenes[scene].Modes;
            var free = new SlotRange[modes.Length][];
            for (var mode = 0; mode < modes.Length; mode++)
            {
                var key = (Group: timeline.GroupOf(scene, mode), modes[mode].Duration);
                if (!blocked.TryGetValue(key, out var holes))
                {
                    blocked[key] = holes = SlotRange.Merge(
                        pins.Select(pin => timeline.Shadow(pin, key.Group, key.Duration)).OfType<SlotRange>());
                }

                free[mode] = SlotRange.Subtract(starts(scene, mode), holes);
            }

            AddScene(scene, new ChainRules(problem, scene, timeline, scale), free, [.. pinsOf[scene]]);
        }

        if (problem.Changes is { } changes)
        {
            // The plan before is taken as dropped, and each observation that keeps a part of it earns that back.
            constants.Add(-changes.Cost * (changes.Count - pins.Sum(pin => changes.Holds(pin) ? 1 : -1)));
        }

        return new SearchSpace(problem, timeline, pins, [.. tracks], ScheduleRules.Sum(constants), scale)
        {
            Limits = LimitsLeftBy(pins),
            Penalties = Array.ConvertAll(timeline.Rows, row => row.Penalty * row.Unit / scale),
            Overwhelming = (float)Math.Min(1e30, Scales.Overwhelming(problem, scale)),
        };
    }

    private double[] LimitsLeftBy(Placement[] pins)
    {
        var limits = Array.ConvertAll(timeline.Rows, row => row.Limit / row.Unit);
        foreach (var pin in limits is [] ? [] : pins.Except(problem.Fixed))
        {
            foreach (var (row, term) in timeline.TermsOf[pin.Scene])
            {
                var holds = term.Mode == pin.Mode && pin.Slot >= term.Starts.First && pin.Slot <= term.Starts.Last;
                limits[row] -= holds ? term.Weight / timeline.Rows[row].Unit : 0;
            }
        }

        return limits;
    }

    /// <summary>Whether a lone observation of a scene can save a penalty or a change.</summary>
    private bool EarnsByRows(int scene) =>
        problem.Changes is not null || timeline.TermsOf[scene].Any(entry => entry.Term.Weight < 0);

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
        // Each of the three may also have served every request, or have spared a change.
        var spared = (problem.Changes?.Cost ?? 0) + problem.RequestsOf[scene].Sum(at => problem.Requests[at].Penalty);
        var bonus = 5 * (own.UsualValue + spared) / scale;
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
                var paysAlone = problem.Scenes[scene].VisitValue > 0 || EarnsByRows(scene);
                if (holdsPair || (paysAlone && to - from >= pins.Length))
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
        Reserve((long)rules.Modes * stride * ((grades.IsPlain ? 1 : 4) + (problem.Changes is null ? 0 : 2)));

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

        var terms = TermsWithin(scene, span);
        var separations = Math.Max(0, Math.Min(rules.Far, span.Length) - rules.Nearest);
        var stepsEach = grades.IsPlain ? 2 : grades.Counts * (3 + (separations / 5.0));
        return new Track
        {
            Scene = scene,
            Rules = rules,
            Grades = grades,
            Terms = terms,
            Rows = terms is [] ? [] : [.. terms.Select(term => term.Row).Distinct()],
            Changes = ChangesWithin(scene, span),
            Steps = 150 + (span.Length * rules.Modes * rules.Modes * stepsEach * (rules.NeedsDoubles ? 6 : 1)),
            First = span.First,
            Length = span.Length,
            Pins = pins.Length == 0 ? [] : [.. pins.Select(pin => (pin.Mode * stride) + pin.Slot - span.First).Order()],
            Mask = mask,
        };
    }

    private TrackTerm[] TermsWithin(int scene, SlotRange span)
    {
        var terms = new List<TrackTerm>();
        foreach (var (row, (_, mode, starts, weight)) in timeline.TermsOf[scene])
        {
            var (first, end) = (Math.Max(starts.First, span.First), Math.Min(starts.Last, span.Last) + 1);
            if (first < end)
            {
                var scaled = weight / timeline.Rows[row].Unit;
                terms.Add(
                    new TrackTerm(row, timeline.SlotCells + row, mode, first - span.First, end - span.First, scaled));
            }
        }

        Reserve(8L * terms.Count);
        return [.. terms];
    }

    private double[]? ChangesWithin(int scene, SlotRange span)
    {
        if (problem.Changes is not { } changes)
        {
            return null;
        }

        var stride = Track.StrideFor(span.Length);
        var byNode = new double[problem.Scenes[scene].Modes.Length * stride];
        for (var node = 0; node < byNode.Length; node++)
        {
            var isKept = changes.Holds(new Placement(scene, span.First + (node % stride), node / stride));
            byNode[node] = (isKept ? changes.Cost : -changes.Cost) / scale;
        }

        return byNode;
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
