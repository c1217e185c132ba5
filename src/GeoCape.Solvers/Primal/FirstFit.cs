using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal;

/// <summary>
/// A first schedule for an instance of any size, with no kernel and no prices. The scenes take turns, heaviest first,
/// and each takes the earliest free slots that gain something, in one mode.
/// </summary>
internal sealed class FirstFit
{
    private const int Free = -1;

    private readonly Problem problem;
    private readonly Func<bool> isOver;
    private readonly List<Placement> schedule = [];

    /// <summary>By instrument and slot: the setup group of the observation that holds it.</summary>
    private readonly int[][] holdersOf;

    /// <summary>By budget: what is left of it.</summary>
    private readonly long[] left;

    private FirstFit(Problem problem, Func<bool> isOver)
    {
        this.problem = problem;
        this.isOver = isOver;
        left = Array.ConvertAll(problem.Budgets, budget => budget.Limit);
        holdersOf = [.. Enumerable.Range(0, problem.InstrumentCount).Select(_ => new int[problem.Slots])];
        Array.ForEach(holdersOf, holders => Array.Fill(holders, Free));
        Array.ForEach(problem.Fixed, Take);
    }

    /// <param name="problem">The instance.</param>
    /// <param name="hasHadLongEnough">Ends it with what it has, once that is anything.</param>
    public static Placement[] Schedule(Problem problem, Func<bool> hasHadLongEnough)
    {
        var fit = new FirstFit(problem, hasHadLongEnough);
        foreach (var scene in Enumerable.Range(0, problem.Scenes.Length)
            .Where(scene => problem.Worth.OfScene[scene] > 0)
            .OrderByDescending(scene => problem.Worth.OfScene[scene]))
        {
            // A slower mode may gain more, and a quicker one fit where it does not.
            var (modes, before) = (problem.Scenes[scene].Modes, fit.schedule.Count);
            foreach (var mode in Enumerable.Range(0, modes.Length)
                .OrderByDescending(at => modes[at].Quality / modes[at].Duration))
            {
                _ = fit.schedule.Count == before && fit.Place(scene, mode);
            }
        }

        return [.. fit.schedule];
    }

    private bool Place(int index, int mode)
    {
        var scene = problem.Scenes[index];
        var (group, duration) = (scene.Modes[mode].Group, scene.Modes[mode].Duration);
        var near = Math.Max(scene.Gain.MinSeparation, duration + problem.Setups[group, group]);
        var tooClose = scene.Fixed.Select(pin => new SlotRange(
            pin.Slot - Math.Max(scene.Gain.MinSeparation, duration) + 1,
            Math.Max(pin.Slot + scene.Gain.MinSeparation, problem.End(pin)) - 1));
        var starts = SlotRange.Subtract([.. scene.Starts(mode)], SlotRange.Merge(tooClose));
        var (visits, pin, latest) = (scene.Fixed.Length, 0, default(Placement?));
        for (var next = FirstFree(0); next is { } start && visits < scene.MaxVisits;)
        {
            for (; pin < scene.Fixed.Length && scene.Fixed[pin].Slot < start.Slot; pin++)
            {
                latest = scene.Fixed[pin];
            }

            var after = FirstFree(start.Slot + near);
            var gain = scene.VisitGain(start, visits) + (latest is { } before ? scene.PairGain(before, start) : 0)
                + (pin < scene.Fixed.Length ? scene.PairGain(start, scene.Fixed[pin]) : 0);
            if (IsAffordable(start)
                && (gain > 0 || (visits + 1 < scene.MaxVisits && Partner(start, after) is not null)))
            {
                Take(start);
                (latest, visits, next) = (start, visits + 1, gain > 0 ? after : Partner(start, after));
            }
            else
            {
                next = after is null && latest is null && scene.IsPlain && scene.Fixed is []
                    ? null
                    : FirstFree(start.Slot + 1);
            }
        }

        return true;

        // A gain may rise from 0, or a slot have no quality, so the first free start is not always one that gains.
        Placement? Partner(Placement first, Placement? second)
        {
            while (second is not null && second.Value.Slot - first.Slot <= scene.Gain.MaxSeparation
                && scene.QualityOf(first) > 0)
            {
                if (scene.PairGain(first, second.Value) > 0)
                {
                    return second;
                }

                second = FirstFree(second.Value.Slot + 1);
            }

            return null;
        }

        Placement? FirstFree(int slot)
        {
            for (var at = SlotRange.FirstReaching(starts, slot); at < starts.Length; at += slot > starts[at].Last
                ? 1 : 0)
            {
                Work.Spend(50);
                if (schedule.Count > problem.Fixed.Length + 1 && isOver())
                {
                    break;
                }

                var wanted = new Placement(index, slot = Math.Max(slot, starts[at].First), mode);
                if (slot <= starts[at].Last && (slot = NotBefore(wanted)) == wanted.Slot)
                {
                    return wanted;
                }
            }

            return null;
        }
    }

    /// <summary>An observation's own slot if nothing is in its way, and else a later one to try.</summary>
    private int NotBefore(Placement wanted)
    {
        var holders = holdersOf[problem.InstrumentOf(wanted)];
        if (holders[wanted.Slot] != Free)
        {
            return holders.AsSpan(wanted.Slot).IndexOf(Free) is >= 0 and var skip ? wanted.Slot + skip : holders.Length;
        }

        var (group, end, longest) = (problem.GroupOf(wanted), problem.End(wanted), problem.Setups.Longest);
        var (first, beyond) = (Math.Max(0, wanted.Slot - longest), Math.Min(holders.Length, end + longest));
        while (holders.AsSpan(first..beyond).LastIndexOfAnyExcept(Free) is >= 0 and var offset)
        {
            var (slot, holder) = (first + offset, holders[first + offset]);
            if (slot + 1 + problem.Setups[holder, group] > wanted.Slot && slot < end + problem.Setups[group, holder])
            {
                return slot + 1 + problem.Setups[holder, group];
            }

            beyond = slot;
        }

        return wanted.Slot;
    }

    private bool IsAffordable(Placement observation) =>
        problem.Budgets.Zip(left).All(budget => budget.First.Use(observation) <= budget.Second);

    private void Take(Placement observation)
    {
        schedule.Add(observation);
        holdersOf[problem.InstrumentOf(observation)].AsSpan(observation.Slot..problem.End(observation))
            .Fill(problem.GroupOf(observation));
        for (var budget = 0; budget < left.Length; budget++)
        {
            left[budget] -= problem.Budgets[budget].Use(observation);
        }
    }
}
