namespace GeoCape.Core.Rules;

/// <summary>The rules of a schedule, and its gain. Schedules may come in any order.</summary>
internal static class ScheduleRules
{
    /// <summary>The first rule that a schedule breaks, in words; null when it is feasible.</summary>
    public static string? FindFault(Problem problem, IEnumerable<Placement> schedule)
    {
        var missing = problem.Fixed.ToHashSet();
        var lastOfScene = new Placement?[problem.Scenes.Length];

        // Setups bind every pair, not only neighbours, so all that ended within the longest setup are kept.
        var recent = new Queue<Placement>();
        foreach (var next in BySlot(schedule))
        {
            if ((uint)next.Scene >= problem.Scenes.Length || (uint)next.Mode >= problem.Scenes[next.Scene].Modes.Length)
            {
                return $"the observation at slot {next.Slot} has an unknown scene or mode";
            }

            var scene = problem.Scenes[next.Scene];
            if (!missing.Remove(next) && !scene.Fits(next.Slot, next.Mode))
            {
                return $"{Name(next)} is outside the scene's windows, blocked, or before the earliest slot";
            }

            while (recent.TryPeek(out var oldest) && problem.End(oldest) + problem.Setups.Longest <= next.Slot)
            {
                recent.Dequeue();
            }

            foreach (var earlier in recent)
            {
                var setup = problem.SetupBetween(earlier.Scene, next.Scene);
                if (next.Slot < problem.End(earlier) + setup)
                {
                    return next.Slot < problem.End(earlier)
                        ? $"{Name(next)} overlaps {Name(earlier)}"
                        : $"{Name(next)} leaves no room for the setup of {setup} slots after {Name(earlier)}";
                }
            }

            if (lastOfScene[next.Scene] is { } previous && next.Slot - previous.Slot < scene.Gain.MinSeparation)
            {
                return $"{Name(next)} is within the minimum separation of {scene.Gain.MinSeparation} slots "
                    + $"from {Name(previous)}";
            }

            lastOfScene[next.Scene] = next;
            recent.Enqueue(next);
        }

        return missing.Count > 0 ? $"the fixed observation {Name(missing.MinBy(pin => pin.Slot))} is missing" : null;

        string Name(Placement placement) => $"'{problem.Scenes[placement.Scene].Id}' at slot {placement.Slot}";
    }

    /// <summary>The gain of a feasible schedule.</summary>
    public static double Gain(Problem problem, IEnumerable<Placement> schedule) =>
        Pairs(problem, schedule).Sum(pair => pair.Gain);

    /// <summary>The consecutive observations of each scene that lie within its maximum separation.</summary>
    public static IEnumerable<(Placement First, Placement Second, double Gain)> Pairs(
        Problem problem, IEnumerable<Placement> schedule)
    {
        var lastOfScene = new Placement?[problem.Scenes.Length];
        foreach (var next in BySlot(schedule))
        {
            var scene = problem.Scenes[next.Scene];
            if (lastOfScene[next.Scene] is { } last && next.Slot - last.Slot <= scene.Gain.MaxSeparation)
            {
                yield return (last, next, scene.PairGain(next.Slot - last.Slot, last.Mode, next.Mode));
            }

            lastOfScene[next.Scene] = next;
        }
    }

    /// <summary>A feasible schedule by slot, less the observations that are neither fixed nor in a pair.</summary>
    public static Placement[] WithoutIsolated(Problem problem, IEnumerable<Placement> schedule)
    {
        var kept = problem.Fixed.ToHashSet();
        foreach (var (first, second, _) in Pairs(problem, schedule))
        {
            kept.Add(first);
            kept.Add(second);
        }

        return BySlot(kept);
    }

    private static Placement[] BySlot(IEnumerable<Placement> schedule)
    {
        var sorted = schedule.ToArray();
        Array.Sort(sorted, static (a, b) => a.Slot != b.Slot ? a.Slot.CompareTo(b.Slot) : a.Scene.CompareTo(b.Scene));
        return sorted;
    }
}
