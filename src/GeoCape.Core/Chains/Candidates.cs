using GeoCape.Core.Rules;

namespace GeoCape.Core.Chains;

internal readonly record struct Candidate(int Slot, short Mode, bool IsFixed, double Quality);

/// <summary>The observations that one scene may choose from, by slot. Its fixed ones are always among them.</summary>
internal sealed class Candidates
{
    private readonly Problem problem;

    private Candidates(Problem problem, int index, IEnumerable<(int Slot, int Mode)> free, int most)
    {
        (this.problem, Index, Scene) = (problem, index, problem.Scenes[index]);
        var (all, count, pins) = (new Candidate[most + Scene.Fixed.Length], 0, Scene.Fixed);
        var pin = 0;
        foreach (var (slot, mode) in free)
        {
            AddPinsUpTo(slot);
            if (pin == 0 || pins[pin - 1].Slot < slot)
            {
                all[count++] = new(slot, (short)mode, IsFixed: false, Scene.QualityOf(new(index, slot, mode)));
            }
        }

        AddPinsUpTo(int.MaxValue);
        All = count == all.Length ? all : all[..count];
        MostVisits = CountMostVisits();

        void AddPinsUpTo(int last)
        {
            for (; pin < pins.Length && pins[pin] is var (_, slot, mode) && slot <= last; pin++)
            {
                all[count++] = new(slot, (short)mode, IsFixed: true, Scene.QualityOf(new(index, slot, mode)));
            }
        }
    }

    public int Index { get; }

    public SceneRules Scene { get; }

    public Candidate[] All { get; }

    /// <summary>No more of them keep their separations at once, <c>maxVisits</c> aside.</summary>
    public int MostVisits { get; }

    /// <summary>Every observation that the scene could make with the instrument to itself.</summary>
    public static Candidates Alone(Problem problem, int index)
    {
        var scene = problem.Scenes[index];
        var count = Enumerable.Range(0, scene.Modes.Length).SelectMany(scene.Starts).Sum(starts => starts.Length);
        return new Candidates(problem, index, Starts(scene), count);
    }

    /// <summary>Those of the scene's given observations that its windows allow.</summary>
    public static Candidates Among(Problem problem, int index, IEnumerable<Placement> observations)
    {
        var allowed = observations.Where(seen => problem.Scenes[index].Fits(seen.Slot, seen.Mode))
            .Select(seen => (seen.Slot, seen.Mode)).Order().ToList();
        return new Candidates(problem, index, allowed, allowed.Count);
    }

    /// <summary>The least distance from the start of an observation in one mode to that of the scene's next.</summary>
    /// <remarks>A chain keeps no setup across an observation that another instrument makes in between.</remarks>
    public int Nearest(int firstMode, int secondMode) => problem.Nearest(Index, firstMode, secondMode);

    public Placement PlacementOf(int candidate) => new(Index, All[candidate].Slot, All[candidate].Mode);

    private static IEnumerable<(int, int)> Starts(SceneRules scene)
    {
        foreach (var open in scene.Open)
        {
            for (var slot = open.First; slot <= open.Last; slot++)
            {
                for (var mode = 0; mode < scene.Modes.Length; mode++)
                {
                    if (scene.Modes[mode].Open == scene.Open
                        ? slot + scene.Modes[mode].Duration - 1 <= open.Last
                        : scene.Fits(slot, mode))
                    {
                        yield return (slot, mode);
                    }
                }
            }
        }
    }

    /// <summary>Always takes the one that frees the scene soonest, unless a fixed one displaces it.</summary>
    private int CountMostVisits()
    {
        var modes = Enumerable.Range(0, Scene.Modes.Length);
        int[] nearest = [.. modes.Select(first => modes.Min(second => Nearest(first, second)))];
        var (count, free, isFixed) = (0, 0L, false);
        foreach (var next in All)
        {
            var end = (long)next.Slot + nearest[next.Mode];
            if (next.Slot >= free || next.IsFixed || (!isFixed && end < free))
            {
                (count, free, isFixed) = (next.Slot >= free ? count + 1 : count, end, next.IsFixed);
            }
        }

        return count;
    }
}
