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
        var (latest, sorted) = (new Placement?[problem.InstrumentCount], BySlot(schedule));
        foreach (var next in sorted)
        {
            if ((uint)next.Scene >= problem.Scenes.Length || (uint)next.Mode >= problem.Scenes[next.Scene].Modes.Length)
            {
                return $"the observation at slot {next.Slot} has an unknown scene or mode";
            }

            var (scene, mode) = (problem.Scenes[next.Scene], problem.Scenes[next.Scene].Modes[next.Mode]);
            if (!missing.Remove(next) && !scene.Fits(next.Slot, next.Mode))
            {
                return $"{Name(next)} is outside the scene's windows, blocked, or before the earliest slot";
            }

            if ((Running(latest[mode.Instrument], next) ?? Running(lastOfScene[next.Scene], next)) is { } running)
            {
                return $"{Name(next)} overlaps {Name(running)}";
            }

            if (next.Slot < ready[mode.Group] && holder[mode.Group] is var earlier)
            {
                var setup = problem.SetupAfter(earlier, next);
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

            lastOfScene[next.Scene] = latest[mode.Instrument] = next;
            foreach (var (group, setup) in problem.Setups.After(mode.Group))
            {
                if (problem.End(next) + setup > ready[group])
                {
                    (ready[group], holder[group]) = (problem.End(next) + setup, next);
                }
            }
        }

        return missing.Count > 0
            ? $"the fixed observation {Name(missing.MinBy(pin => pin.Slot))} is missing"
            : BudgetFault(problem, sorted);

        Placement? Running(Placement? earlier, Placement next) =>
            earlier is { } known && next.Slot < problem.End(known) ? known : null;

        string Name(Placement placement) => $"'{problem.Scenes[placement.Scene].Id}' at slot {placement.Slot}";
    }

    /// <summary>The gain of a feasible schedule, less its penalties and the cost of its changes.</summary>
    public static double Gain(Problem problem, IEnumerable<Placement> schedule)
    {
        if (problem.Losses.Length == 0)
        {
            return Sum(Earnings(problem, schedule).Select(earning => earning.Gain));
        }

        Placement[] all = [.. schedule];
        var (earned, lost) = (Sum(Earnings(problem, all).Select(earning => earning.Gain)), Loss(problem, all));

        // What is left when the two cancel is their rounding, and no gain.
        return Math.Abs(earned - lost) <= Tolerance.Rounding * lost ? 0 : earned - lost;
    }

    /// <summary>A schedule's penalties and the cost of its changes.</summary>
    public static double Loss(Problem problem, IReadOnlyCollection<Placement> schedule) => Sum(
        Missing(problem, schedule).Zip(problem.Requests, (visits, request) => visits * request.Penalty)
            .Append(problem.Changes is { } changes ? changes.Cost * changes.CountIn(schedule) : 0));

    /// <summary>By scene: its part of the gain, less the penalties of its requests and its changes.</summary>
    public static double[] GainsByScene(Problem problem, IReadOnlyCollection<Placement> schedule)
    {
        var losses = Missing(problem, schedule)
            .Zip(problem.Requests, (visits, request) => (request.Scene, Gain: -visits * request.Penalty))
            .Concat(problem.Changes is { } old
                ? old.From.Union(schedule).Except(schedule.Where(old.Holds))
                    .Select(seen => (seen.Scene, Gain: -old.Cost))
                : []);
        var parts = Earnings(problem, schedule).Select(earning => (earning.Observation.Scene, earning.Gain))
            .Concat(losses).ToLookup(part => part.Scene, part => part.Gain);
        return [.. problem.Scenes.Select((_, scene) => parts[scene].Sum())];
    }

    /// <summary>By request: the visits that a schedule lacks.</summary>
    public static int[] Missing(Problem problem, IEnumerable<Placement> schedule) =>
        Array.ConvertAll(Surplus(problem, schedule), surplus => Math.Max(0, -surplus));

    /// <summary>By budget: what a schedule uses.</summary>
    public static long[] Used(Problem problem, IReadOnlyCollection<Placement> schedule) =>
        BudgetRules.Used(problem.Budgets, schedule);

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
    /// One that a request needs, or that would cost a change to drop, stays. Where changes cost, the gain may rise.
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

        var surplus = Surplus(problem, sorted);
        foreach (var lone in problem.IsMission ? sorted.Where(seen => !kept.Contains(seen)) : [])
        {
            var served = problem.RequestsOf[lone.Scene].Where(at => problem.Requests[at].IsServedBy(lone)).ToList();
            if (served.Exists(at => surplus[at] <= 0) || (problem.Changes is { Cost: > 0 } old && old.Holds(lone)))
            {
                kept.Add(lone);
            }
            else
            {
                served.ForEach(at => surplus[at]--);
            }
        }

        return BySlot(kept);
    }

    /// <summary>By request: the observations that serve it, less its visits.</summary>
    private static int[] Surplus(Problem problem, IEnumerable<Placement> schedule)
    {
        var surplus = Array.ConvertAll(problem.Requests, request => -request.Visits);
        foreach (var seen in surplus.Length > 0 ? schedule : [])
        {
            foreach (var request in problem.RequestsOf[seen.Scene])
            {
                surplus[request] += problem.Requests[request].IsServedBy(seen) ? 1 : 0;
            }
        }

        return surplus;
    }

    /// <summary>The first budget that a schedule overspends, in words; else null.</summary>
    public static string? BudgetFault(Problem problem, Placement[] schedule) => problem.Budgets.Length == 0
        ? null
        : problem.Budgets.Zip(Used(problem, schedule))
            .Where(spent => spent.Second > spent.First.Limit)
            .Select(spent => $"it overspends {spent.First.Name}: it uses {spent.Second} of {spent.First.Limit}")
            .FirstOrDefault();

    private static Placement[] BySlot(IEnumerable<Placement> schedule)
    {
        var sorted = schedule.ToArray();
        Array.Sort(sorted, static (a, b) => a.Slot != b.Slot ? a.Slot.CompareTo(b.Slot) : a.Scene.CompareTo(b.Scene));
        return sorted;
    }
}
