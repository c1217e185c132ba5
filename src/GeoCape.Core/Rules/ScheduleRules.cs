namespace GeoCape.Core.Rules;

/// <summary>The rules of a schedule, and its gain. Schedules may come in any order.</summary>
internal static class ScheduleRules
{
    /// <summary>The first rule that a schedule breaks, in words; null when it is feasible.</summary>
    public static string? FindFault(Problem problem, IEnumerable<Placement> schedule)
    {
        var missing = problem.Fixed.ToHashSet();
        var lastOfScene = new Placement?[problem.Scenes.Length];

        var visits = new int[problem.Scenes.Length];

        // Setups bind every pair, not only neighbours, so each group keeps the observation that holds it off longest.
        var (ready, holder) = (new int[problem.Setups.GroupCount], new Placement[problem.Setups.GroupCount]);
        Placement? latest = null;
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

            if (latest is { } running && next.Slot < problem.End(running))
            {
                return $"{Name(next)} overlaps {Name(running)}";
            }

            if (next.Slot < ready[scene.Group] && holder[scene.Group] is var earlier)
            {
                var setup = problem.SetupBetween(earlier.Scene, next.Scene);
                return $"{Name(next)} leaves no room for the setup of {setup} slots after {Name(earlier)}";
            }

            if (++visits[next.Scene] > scene.MaxVisits)
            {
                return $"{Name(next)} is one more than the scene's maxVisits of {scene.MaxVisits}";
            }

            if (lastOfScene[next.Scene] is { } previous && next.Slot - previous.Slot < scene.Gain.MinSeparation)
            {
                return $"{Name(next)} is within the minimum separation of {scene.Gain.MinSeparation} slots "
                    + $"from {Name(previous)}";
            }

            lastOfScene[next.Scene] = latest = next;
            foreach (var (group, setup) in problem.Setups.After(scene.Group))
            {
                if (problem.End(next) + setup > ready[group])
                {
                    (ready[group], holder[group]) = (problem.End(next) + setup, next);
                }
            }
        }

        return missing.Count > 0 ? $"the fixed observation {Name(missing.MinBy(pin => pin.Slot))} is missing" : null;

        string Name(Placement placement) => $"'{problem.Scenes[placement.Scene].Id}' at slot {placement.Slot}";
    }

    /// <summary>The gain of a feasible schedule.</summary>
    public static double Gain(Problem problem, IEnumerable<Placement> schedule) =>
        Sum(Earnings(problem, schedule).Select(earning => earning.Gain));

    /// <summary>Adds gains so that the error does not grow with their number.</summary>
    public static double Sum(IEnumerable<double> gains)
    {
        var (sum, lost) = (0.0, 0.0);
        foreach (var gain in gains)
        {
            var next = sum + gain;
            (sum, lost) = (next, lost + (sum >= gain ? sum - next + gain : gain - next + sum));
        }

        return sum + lost;
    }

    /// <summary>
    /// Each observation by slot, with what it adds: the pair that ends at it, its visit and its quota.
    /// </summary>
    public static IEnumerable<(Placement Observation, double Gain)> Earnings(
        Problem problem, IEnumerable<Placement> schedule)
    {
        var (last, visits) = (new Placement[problem.Scenes.Length], new int[problem.Scenes.Length]);
        foreach (var next in BySlot(schedule))
        {
            var (scene, earlier) = (problem.Scenes[next.Scene], visits[next.Scene]++);
            yield return (next,
                scene.VisitGain(next, earlier) + (earlier > 0 ? scene.PairGain(last[next.Scene], next) : 0));
            last[next.Scene] = next;
        }
    }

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
                yield return (last, next, scene.PairGain(last, next));
            }

            lastOfScene[next.Scene] = next;
        }
    }

    /// <summary>
    /// A feasible schedule by slot, less the observations that are not fixed, in no pair, and gain nothing.
    /// </summary>
    public static Placement[] WithoutIsolated(Problem problem, IEnumerable<Placement> schedule)
    {
        var kept = problem.Fixed.ToHashSet();
        var sorted = BySlot(schedule);
        foreach (var (observation, gain) in Earnings(problem, sorted))
        {
            _ = gain > 0 && kept.Add(observation);
        }

        foreach (var (first, second, _) in Pairs(problem, sorted))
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
