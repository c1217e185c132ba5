using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeoCape.Core.Rules;

/// <summary>
/// The optimum of a few scenes, by one sweep through the day. All that matters of the past is each scene's latest
/// observation, while that is recent, and its count of them. So of the schedules that agree in these, the best is kept.
/// </summary>
internal sealed class BestSchedule
{
    public const int MostStates = 2_000_000;

    private readonly Problem problem;
    private readonly Choice[][] choices;
    private readonly FixedPoint.Line[] lines;

    /// <summary>
    /// By scene: the first bit of its count in a state. Above that is its latest choice, counted from 1.
    /// </summary>
    private readonly int[] shifts;
    private readonly int[] countBits;

    /// <summary>Of the state in hand, by scene.</summary>
    private readonly (int Choice, int Count)[] latest;

    private BestSchedule(Problem problem)
    {
        var lists = new SceneChoices(problem, []);
        (this.problem, choices) = (problem, [.. problem.Scenes.Select((_, scene) => lists.Of(scene).ToArray())]);
        (countBits, latest) =
            (Array.ConvertAll(problem.Scenes, scene => Bits(scene.Counts)), new (int, int)[choices.Length]);
        lines = Array.ConvertAll(problem.Scenes, problem.Units.LineOf);
        shifts = new int[choices.Length + 1];
        for (var scene = 0; scene < choices.Length; scene++)
        {
            shifts[scene + 1] = shifts[scene] + countBits[scene] + Bits(choices[scene].Length);
        }

        static int Bits(int largest) => 32 - BitOperations.LeadingZeroCount((uint)largest);
    }

    /// <summary>About how many steps a sweep through so many states takes at most.</summary>
    public static double Work(Problem problem, int states) =>
        problem.ChainWork
            + (states * (problem.Scenes.Length + 3.0) * (1 + problem.Scenes.Sum(scene => scene.Modes.Length)));

    /// <returns>
    /// No less than the optimum, and the states kept. Null if there are too many, and
    /// for a mission, whose budgets, requests and instruments no state holds.
    /// </returns>
    public static (double Bound, int States)? Find(
        Problem problem, int mostStates, CancellationToken cancellation = default)
    {
        if (problem.IsMission || new BestSchedule(problem) is not { shifts: [.., < 128] } sweep)
        {
            return null;
        }

        var starts = sweep.choices.SelectMany(
            (list, scene) => list.Select((choice, index) => (Scene: scene, Index: index, choice.Slot, choice.IsFixed)))
            .ToLookup(start => start.Slot);
        Dictionary<UInt128, Int128> states = new() { [0] = 0 }, next = [];
        var kept = 0;
        for (var slot = 0; slot < problem.Slots; slot++, kept += next.Count, (states, next) = (next, states))
        {
            var isFixed = starts[slot].Any(start => start.IsFixed);
            (int, int)[] moves =
                [.. starts[slot].Where(start => start.IsFixed == isFixed).Select(start => (start.Scene, start.Index))];
            next.Clear();
            foreach (var (state, gain) in states)
            {
                cancellation.ThrowIfCancellationRequested();
                sweep.Extend(state, gain, slot, moves, mayIdle: !isFixed, next);
                if (kept + next.Count > mostStates)
                {
                    return null;
                }
            }
        }

        return (problem.Units.ToBound(states.Values.Max()), kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(
        UInt128 state, Int128 before, int slot, (int, int)[] moves, bool mayIdle, Dictionary<UInt128, Int128> next)
    {
        for (var scene = 0; scene < latest.Length; scene++)
        {
            var field = (long)(ulong)(state >> shifts[scene]) & ((1L << (shifts[scene + 1] - shifts[scene])) - 1);
            latest[scene] = ((int)(field >> countBits[scene]) - 1, (int)field & ((1 << countBits[scene]) - 1));
            if (latest[scene].Choice >= 0 && choices[scene][latest[scene].Choice] is var last
                && slot >= last.Slot + problem.Scenes[scene].Gain.MaxSeparation
                && slot + 1 >= problem.End(new(scene, last.Slot, last.Mode)) + problem.Setups.Longest)
            {
                state = With(state, scene, -1, latest[scene].Count);
            }
        }

        if (mayIdle)
        {
            Keep(state, before);
        }

        foreach (var (scene, index) in moves)
        {
            if (Adds(scene, choices[scene][index]) is { } gain)
            {
                var count = Math.Min(latest[scene].Count + 1, problem.Scenes[scene].Counts);
                Keep(With(state, scene, index, count), before + gain);
            }
        }

        void Keep(UInt128 reached, Int128 gain)
        {
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(next, reached, out var exists);
            known = exists ? Int128.Max(known, gain) : gain;
        }
    }

    /// <summary>What an observation adds to the state in hand; null if it breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Int128? Adds(int index, Choice choice)
    {
        var (scene, units) = (problem.Scenes[index], problem.Units);
        for (var other = 0; other < latest.Length; other++)
        {
            if (latest[other].Choice >= 0 && choices[other][latest[other].Choice] is var last
                && (choice.Slot < problem.End(new(other, last.Slot, last.Mode)) + problem.SetupBetween(other, index)
                    || (other == index && choice.Slot < last.Slot + scene.Gain.MinSeparation)))
            {
                return null;
            }
        }

        var (before, count) = latest[index];
        var pair = before >= 0 && choices[index][before] is var own
            && choice.Slot - own.Slot <= scene.Gain.MaxSeparation
            ? FixedPoint.Times(lines[index].At(choice.Slot - own.Slot), Math.Min(own.Quality, choice.Quality))
            : 0;
        return scene.IsLimited && count >= scene.MaxVisits ? null
            : pair + FixedPoint.Times(units.Up(scene.VisitValue, scene.Faintness), choice.Quality)
            + (count < scene.Quota.Visits ? units.Up(scene.Quota.Value) : 0);
    }

    private UInt128 With(UInt128 state, int scene, int choice, int count) =>
        (state & ~((UInt128.One << shifts[scene + 1]) - (UInt128.One << shifts[scene])))
        | ((UInt128)(((ulong)(choice + 1) << countBits[scene]) + (ulong)count) << shifts[scene]);
}
