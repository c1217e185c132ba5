using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeoCape.Core.Rules;

/// <summary>
/// The most that a <see cref="Tour"/> earns: a longest path over states that say for which scene the instrument is
/// ready, at which slot, and which of that scene's list it remembers, as a bit for each.
/// </summary>
internal sealed class BestTour
{
    private const int SceneShift = Tour.MostRemembered;

    private readonly Problem problem;
    private readonly Dictionary<int, Int128>?[] ready;

    /// <summary>By scene: the most earned by a tour that is ready for it now, and remembers nothing.</summary>
    private readonly Int128[] fresh;
    private Int128 best;

    private BestTour(Problem problem) =>
        (this.problem, ready, fresh) =
            (problem, new Dictionary<int, Int128>?[problem.Slots], new Int128[problem.Scenes.Length]);

    /// <param name="problem">The instance.</param>
    /// <param name="stretches">Those of a valid tour.</param>
    /// <param name="prices">Its prices by scene, mode and start.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static Int128 Earnings(
        Problem problem, Stretch[] stretches, Int128[][][] prices, CancellationToken cancellation)
    {
        var (search, first) = (new BestTour(problem), 0);
        foreach (var stretch in stretches.Append(
            new(problem.Slots, [.. problem.Scenes.Select(_ => Array.Empty<int>())])))
        {
            var (end, isShort) = ((int)Math.Min(problem.Slots, (long)first + stretch.Slots), stretch.IsShort(problem));
            var turns = TourTurn.Of(problem, stretch);
            for (; first < end; first++)
            {
                search.Leave(first, end, isShort, turns, prices, cancellation);
            }
        }

        return search.best;
    }

    /// <summary>Makes every move from the states of one slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(
        int slot, int end, bool isShort, TourTurn[][] turns, Int128[][][] prices, CancellationToken cancellation)
    {
        var (states, most) = (ready[slot] ?? [], new Int128[fresh.Length]);
        for (var scene = 0; scene < fresh.Length; scene++)
        {
            states[scene << SceneShift] = fresh[scene] =
                Int128.Max(fresh[scene], states.GetValueOrDefault(scene << SceneShift));
        }

        foreach (var (state, earned) in states)
        {
            cancellation.ThrowIfCancellationRequested();
            var (scene, memory) = (state >> SceneShift, state & ((1 << SceneShift) - 1));
            most[scene] = Int128.Max(most[scene], earned);
            if (isShort && memory != 0 && slot + 1 < end)
            {
                Reach(slot + 1, state, earned);
            }

            for (var mode = 0; mode < prices[scene].Length; mode++)
            {
                var (price, free) = (Price(scene, mode), slot + problem.Scenes[scene].Modes[mode].Duration);
                foreach (var turn in price == 0 ? [] : turns[scene])
                {
                    if ((memory & turn.Barred) == 0 && free + turn.Setup < end)
                    {
                        Reach(free + turn.Setup, (turn.Next << SceneShift) | turn.Carry(memory), earned + price);
                    }
                }
            }
        }

        // The moves that forget everything need only the best state of each scene.
        for (var scene = 0; scene < fresh.Length; scene++)
        {
            for (var mode = 0; mode < prices[scene].Length; mode++)
            {
                if (Price(scene, mode) is var price && price != 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Forget(new Placement(scene, slot, mode), most[scene] + price, turns[scene], end, isShort);
                }
            }
        }

        ready[slot] = null;

        Int128 Price(int scene, int mode) => slot < prices[scene][mode].Length ? prices[scene][mode][slot] : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget(Placement seen, Int128 earned, TourTurn[] turns, int end, bool isShort)
    {
        best = Int128.Max(best, earned);
        for (int next = 0, turn = 0; next < fresh.Length; next++)
        {
            var at = problem.End(seen) + problem.SetupBetween(seen.Scene, next);
            if (turn < turns.Length && turns[turn].Next == next)
            {
                (at, turn) = (at >= end ? at : isShort ? end : at + 1, turn + 1);
            }

            var due = next == seen.Scene ? seen.Slot + problem.Scenes[next].Gain.MinSeparation : 0;
            Reach(Math.Max(at, due), next << SceneShift, earned);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int slot, int state, Int128 earned)
    {
        if (slot < ready.Length)
        {
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(ready[slot] ??= [], state, out var exists);
            known = exists ? Int128.Max(known, earned) : earned;
        }
    }
}
