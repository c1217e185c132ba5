using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal;

/// <summary>
/// The best schedule of a few scenes on one instrument, by dynamic programming through the day. Of the partial
/// schedules with the same future, only the best is kept.
/// </summary>
internal static class Labelling
{
    public static Placement[] Best(Problem problem)
    {
        var scenes = problem.Scenes;
        IEnumerable<Label> labels = [new Label(null, default, 0, new Visits[scenes.Length])];
        for (var slot = 0; slot < problem.Slots; slot++)
        {
            Placement[] pins = [.. problem.Fixed.Where(pin => pin.Slot == slot)];
            var starts = pins is not [] ? pins : FreeStartsAt(problem, slot);
            var kept = new Dictionary<long, Label>();
            foreach (var label in labels)
            {
                Work.Spend(50.0 * scenes.Length * (1 + starts.Length));
                if (pins is [])
                {
                    Keep(label);
                }

                foreach (var start in starts)
                {
                    if (Allows(problem, label, start))
                    {
                        Keep(Extend(scenes[start.Scene], label, start));
                    }
                }
            }

            labels = kept.Values;

            void Keep(Label label)
            {
                ref var rival =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(kept, Future(problem, label, slot), out _);
                rival = rival?.Gain >= label.Gain ? rival : label;
            }
        }

        var schedule = new List<Placement>();
        for (var label = labels.MaxBy(end => end.Gain)!; label.Before is not null; label = label.Before)
        {
            schedule.Add(label.Observation);
        }

        return [.. schedule];
    }

    private static Placement[] FreeStartsAt(Problem problem, int slot) =>
    [
        .. from scene in Enumerable.Range(0, problem.Scenes.Length)
           from mode in Enumerable.Range(0, problem.Scenes[scene].Modes.Length)
           where problem.Scenes[scene].Fits(slot, mode)
           select new Placement(scene, slot, mode),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Allows(Problem problem, Label label, Placement start)
    {
        var (scene, own) = (problem.Scenes[start.Scene], label.ByScene[start.Scene]);
        if (own.Count >= scene.MaxVisits || (own.Count > 0 && start.Slot - own.Latest.Slot < scene.Gain.MinSeparation))
        {
            return false;
        }

        foreach (var (count, latest) in label.ByScene)
        {
            if (count > 0 && start.Slot < problem.End(latest) + problem.SetupAfter(latest, start))
            {
                return false;
            }
        }

        return true;
    }

    private static Label Extend(SceneRules scene, Label label, Placement start)
    {
        var (count, latest) = label.ByScene[start.Scene];
        Visits[] byScene = [.. label.ByScene];
        byScene[start.Scene] = new Visits(count + 1, start);
        var gain = scene.VisitGain(start, count) + (count > 0 ? scene.PairGain(latest, start) : 0);
        return new Label(label, start, label.Gain + gain, byScene);
    }

    /// <summary>A hash of all that matters after a slot. A collision could only cost gain, and never a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Future(Problem problem, Label label, int slot)
    {
        var hash = 0UL;
        for (var index = 0; index < label.ByScene.Length; index++)
        {
            var (scene, (count, latest)) = (problem.Scenes[index], label.ByScene[index]);
            var isRecent = count > 0 && (slot < (long)latest.Slot + scene.Gain.MaxSeparation
                || slot + 1 < problem.End(latest) + problem.Setups.Longest);
            var state = ((ulong)Math.Min(count, scene.Counts) << 32)
                + (isRecent ? 1 + (ulong)((latest.Slot << 6) + latest.Mode) : 0);
            hash = BitOperations.RotateLeft((hash + state + 1) * 0x9E3779B97F4A7C15, 29);
        }

        return (long)hash;
    }

    private readonly record struct Visits(int Count, Placement Latest);

    /// <summary>A partial schedule, as one observation after another partial schedule.</summary>
    private sealed record Label(Label? Before, Placement Observation, double Gain, Visits[] ByScene);
}
