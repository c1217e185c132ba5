using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Tours;

/// <summary>
/// The tours with some memory as paths: the states of <see cref="BestTour"/>, at the free starts only.
/// </summary>
internal sealed class TourNetwork
{
    private const int SceneShift = Tour.MostRemembered;

    private readonly StartIndex starts;
    private readonly Problem problem;

    /// <summary>By slot: the arcs that wait for it, each a state above the node that it comes from.</summary>
    private readonly List<long>?[] waiting;
    private readonly Stack<List<long>> spares = [];

    /// <summary>By mode: the nodes at which the scene in hand is observed in the slot in hand.</summary>
    private readonly List<int>[] observed;
    private readonly List<int> left = [];
    private readonly int[] freshNodes;
    private int finished;

    private TourNetwork(StartIndex starts, Stretch[] stretches)
    {
        (this.starts, problem, Stretches, waiting) =
            (starts, starts.Space.Problem, stretches, new List<long>?[starts.Slots]);
        freshNodes = new int[starts.All.Length];
        observed =
            [.. Enumerable.Range(0, problem.Scenes.Max(scene => scene.Modes.Length)).Select(_ => new List<int>())];
    }

    public Network Network { get; } = new(hasGains: false);

    public Stretch[] Stretches { get; }

    /// <returns>Null if it takes more than so many arcs.</returns>
    public static TourNetwork? Build(StartIndex starts, Stretch[] stretches, int mostArcs)
    {
        var (tour, problem, slot) = (new TourNetwork(starts, stretches), starts.Space.Problem, 0);
        Array.ForEach(starts.Scenes, scene => tour.Reach(0, starts.Next(scene, 0), scene, 0));
        foreach (var stretch in stretches.Append(
            new(starts.Slots, [.. problem.Scenes.Select(_ => Array.Empty<int>())])))
        {
            var (end, isShort, turns) =
                (Math.Min(starts.Slots, slot + stretch.Slots), stretch.IsShort(problem), Turn.Of(problem, stretch));
            for (; slot < end; slot++)
            {
                Interruption.Poll();
                if (tour.Network.Arcs + (tour.waiting[slot]?.Count ?? 0) > mostArcs)
                {
                    return null;
                }

                tour.Leave(slot, end, isShort, turns);
            }
        }

        Work.Spend(40.0 * tour.Network.Arcs);
        tour.spares.Clear();
        tour.Network.AddArc(tour.finished);
        tour.Network.AddNode();
        tour.Network.Finish();
        return tour;
    }

    /// <summary>Even a tour without memory has about so many: one from each start to each scene.</summary>
    public static int LeastArcs(StartIndex starts) =>
        (int)Math.Min(int.MaxValue / 4, starts.All.Length * (starts.Scenes.Length + 6L));

    /// <summary>The node at which a tour that remembers nothing makes a start.</summary>
    public int FreshAt(int start) => freshNodes[start];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int slot, int end, bool isShort, Turn[][] turns)
    {
        if (waiting[slot] is not { } list)
        {
            return;
        }

        var arcs = CollectionsMarshal.AsSpan(list);
        arcs.Sort();
        for (var arc = 0; arc < arcs.Length;)
        {
            var state = (int)(arcs[arc] >> 32);
            for (; arc < arcs.Length && arcs[arc] >> 32 == state; arc++)
            {
                Network.AddArc((int)arcs[arc]);
            }

            var scene = state >> SceneShift;
            Observe(scene, state & ((1 << SceneShift) - 1), slot, end, isShort, turns[scene]);
            if (arc == arcs.Length || arcs[arc] >> (32 + SceneShift) != scene)
            {
                Forget(scene, slot, end, isShort, turns[scene]);
            }
        }

        left.ForEach(node => Network.AddArc(node));
        Network.AddArc(finished);
        (finished, waiting[slot]) = (Network.AddNode(), null);
        left.Clear();
        list.Clear();
        spares.Push(list);
    }

    /// <summary>Makes the state that the latest arcs lead to, and its moves that keep a memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(int scene, int memory, int slot, int end, bool isShort, Turn[] turns)
    {
        var (modes, later) = (problem.Scenes[scene].Modes, starts.Next(scene, slot + 1));
        var waits = memory == 0 || (isShort && later < end);
        var ready = waits || modes.Length > 1 ? Network.AddNode() : -1;
        Reach(ready, waits ? later : starts.Slots, scene, memory);
        for (var mode = 0; mode < modes.Length; mode++)
        {
            if (starts.NumberOf(scene, slot, mode) is not Network.NoStart and var start)
            {
                if (ready >= 0)
                {
                    Network.AddArc(ready);
                }

                var node = Network.AddNode(start);
                observed[mode].Add(node);
                freshNodes[start] = memory == 0 ? node : freshNodes[start];
                foreach (var turn in turns)
                {
                    var soonest = slot + modes[mode].Duration + turn.Setup;
                    if ((memory & turn.Barred) == 0 && starts.Next(turn.Next, soonest) is var at && at < end
                        && (isShort || at == soonest))
                    {
                        Reach(node, at, turn.Next, turn.Carry(memory));
                    }
                }
            }
        }
    }

    /// <summary>The moves that forget everything leave from one node for each observation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget(int scene, int slot, int end, bool isShort, Turn[] turns)
    {
        foreach (var (mode, nodes) in observed.Index().Where(mode => mode.Item.Count > 0))
        {
            nodes.ForEach(node => Network.AddArc(node));
            nodes.Clear();
            left.Add(Network.AddNode());
            var (free, turn) = (problem.End(new Placement(scene, slot, mode)), 0);
            foreach (var next in starts.Scenes)
            {
                var at = free + problem.SetupBetween(scene, next);
                while (turn < turns.Length && turns[turn].Next < next)
                {
                    turn++;
                }

                at = turn == turns.Length || turns[turn].Next != next || at >= end ? at : isShort ? end : at + 1;
                at = next == scene ? Math.Max(at, slot + problem.Scenes[scene].Gain.MinSeparation) : at;
                Reach(left[^1], starts.Next(next, at), next, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int from, int slot, int scene, int memory)
    {
        if (slot < waiting.Length)
        {
            (waiting[slot] ??= spares.TryPop(out var spare) ? spare : [])
                .Add(((long)((scene << SceneShift) | memory) << 32) + from);
        }
    }
}
