using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>An observation that a scene could make.</summary>
internal readonly record struct Choice(int Slot, int Mode, double Quality, bool IsFixed);

/// <summary>What is left to each scene by the fixed observations and by some decisions.</summary>
internal sealed class SceneChoices(Problem problem, IReadOnlyList<Decision> decisions)
{
    private readonly List<Choice> choices = [];
    private readonly List<Decision> own = [];
    private readonly Dictionary<int, SlotRange[]> shadows = [];

    /// <summary>The stretches in each of which the scene that was listed last must start an observation.</summary>
    public List<SlotRange> Required { get; } = [];

    /// <summary>A scene's possible observations, by slot. The list is reused.</summary>
    public List<Choice> Of(int index)
    {
        var scene = problem.Scenes[index];
        var free = problem.Fixed.Length > 0 ? SlotRange.Subtract(scene.Open, FixedShadows(scene.Group)) : scene.Open;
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
            else if (decision is { IsTaken: true, Span: 0 })
            {
                free = SlotRange.Subtract(free, [problem.Shadow(decision.Observation, scene.Group)]);
            }
        }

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
                    if (slot + scene.Modes[mode].Duration - 1 <= range.Last)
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
            // Taking one observation rules out the other modes at its slot.
            var isRival = decision.Span == 0 && decision.Observation.Slot == at.Slot && !decision.Matches(at);
            if (decision.IsTaken ? isRival : decision.Matches(at))
            {
                return;
            }
        }

        choices.Add(new Choice(at.Slot, at.Mode, quality, isFixed));
    }
}
