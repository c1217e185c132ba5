using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>An observation that a scene could make.</summary>
/// <remarks>Its quality is doubled as often as the scene's <see cref="SceneRules.Faintness"/> says.</remarks>
internal readonly record struct Choice(int Slot, int Mode, double Quality, bool IsFixed);

/// <summary>What is left to each scene by the fixed observations and by some decisions.</summary>
internal sealed class SceneChoices(Problem problem, IReadOnlyList<Decision> decisions)
{
    private readonly List<Choice> choices = [];
    private readonly List<Decision> own = [];
    private readonly Dictionary<int, SlotRange[]> shadows = [];
    private int doublings;

    /// <summary>The stretches in each of which the scene that was listed last must start an observation.</summary>
    public List<SlotRange> Required { get; } = [];

    /// <summary>A scene's possible observations, by slot. The list is reused.</summary>
    public List<Choice> Of(int index)
    {
        var scene = problem.Scenes[index];
        doublings = scene.Faintness;
        choices.Clear();
        Required.Clear();
        own.Clear();
        foreach (var decision in decisions)
        {
            if (decision.Observation.Scene == index)
            {
                own.Add(decision);
                Required.AddRange(decision.IsTaken ? [new SlotRange(decision.Observation.Slot, decision.Last)] : []);
            }
        }

        var freeIn = FreeByMode(index);
        var free = Array.TrueForAll(freeIn, ranges => ranges == freeIn[0])
            ? freeIn[0]
            : SlotRange.Merge(freeIn.SelectMany(ranges => ranges));
        var pin = 0;
        var qualities = Qualities(scene, free);
        foreach (var range in free)
        {
            for (; pin < scene.Fixed.Length && scene.Fixed[pin].Slot < range.First; pin++)
            {
                AddFixed(scene, scene.Fixed[pin]);
            }

            for (var slot = range.First; slot <= range.Last; slot++)
            {
                for (var mode = 0; mode < scene.Modes.Length; mode++)
                {
                    var last = slot + scene.Modes[mode].Duration - 1;
                    if (freeIn[mode] == free ? last <= range.Last : SlotRange.Holds(freeIn[mode], slot, last))
                    {
                        var quality = scene.Modes[mode].Quality * (qualities?[mode][slot - free[0].First] ?? 1);
                        Add(new Placement(index, slot, mode), quality, isFixed: false);
                    }
                }
            }
        }

        for (; pin < scene.Fixed.Length; pin++)
        {
            AddFixed(scene, scene.Fixed[pin]);
        }

        return choices;
    }

    private static double[][]? Qualities(SceneRules scene, SlotRange[] free) =>
        !scene.Quality.IsGraded || free.Length == 0 ? null : Array.ConvertAll(scene.Modes, mode =>
        {
            var lowest = new double[free[^1].Last - free[0].First + 1];
            scene.Quality.Fill(free[0].First, mode.Duration, lowest);
            return lowest;
        });

    /// <summary>Neighbouring modes that are open alike get the same list.</summary>
    private SlotRange[][] FreeByMode(int index)
    {
        var modes = problem.Scenes[index].Modes;
        var free = new SlotRange[modes.Length][];
        for (var at = 0; at < modes.Length; at++)
        {
            var isAlike = at > 0 && (modes[at].Open, modes[at].Group) == (modes[at - 1].Open, modes[at - 1].Group);
            free[at] = isAlike ? free[at - 1] : Free(index, modes[at]);
        }

        return free;
    }

    private SlotRange[] Free(int index, ModeRules mode)
    {
        var scene = problem.Scenes[index];
        var free = problem.Fixed.Length > 0 ? SlotRange.Subtract(mode.Open, FixedShadows(mode.Group)) : mode.Open;
        if (scene is { IsShared: true, Fixed: [_, ..] })
        {
            free = SlotRange.Subtract(
                free, [.. scene.Fixed.Select(pin => new SlotRange(pin.Slot, problem.End(pin) - 1))]);
        }

        foreach (var decision in decisions)
        {
            if (decision is { IsTaken: true, Span: 0 } && decision.Observation.Scene != index)
            {
                free = SlotRange.Subtract(free, [problem.Shadow(decision.Observation, mode.Group)]);
            }
        }

        return free;
    }

    private SlotRange[] FixedShadows(int group) => shadows.TryGetValue(group, out var known)
        ? known
        : shadows[group] = SlotRange.Merge(problem.Fixed.Select(pin => problem.Shadow(pin, group)));

    private void AddFixed(SceneRules scene, Placement pin)
    {
        Required.Add(new SlotRange(pin.Slot, pin.Slot));
        Add(pin, scene.QualityOf(pin), isFixed: true);
    }

    private void Add(Placement at, double quality, bool isFixed)
    {
        foreach (var decision in own)
        {
            if (decision.IsTaken ? decision.Span == 0 && AreRivals(decision.Observation, at) : decision.Matches(at))
            {
                return;
            }
        }

        choices.Add(new Choice(at.Slot, at.Mode, doublings == 0 ? quality : Math.ScaleB(quality, doublings), isFixed));
    }

    /// <summary>
    /// Taking one observation rules out the other modes at its slot. A chain keeps only the setups between neighbours,
    /// so where another instrument could come between, the rest of its shadow is ruled out here too.
    /// </summary>
    private bool AreRivals(Placement taken, Placement other) => taken.Slot == other.Slot
        ? taken != other
        : problem.Scenes[taken.Scene].IsShared && problem.Shadow(taken, problem.GroupOf(other)) is var shadow
            && other.Slot <= shadow.Last && problem.End(other) > shadow.First;
}
