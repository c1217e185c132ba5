using System.Runtime.CompilerServices;

namespace GeoCape.Core.Rules;

/// <summary>The most that one scene can earn alone, paying for each slot it occupies. Reuses its buffers.</summary>
internal sealed class BestChain
{
    private Node[] nodes = new Node[256];
    private int[] queues = [];
    private int[] nodesInMode = [];
    private int count;

    /// <summary>
    /// Takes time linear in the scene's observable slots. With no prices, it is the scene's gain alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Profit(SceneRules scene, ReadOnlySpan<double> prices)
    {
        ListNodes(scene);
        var modes = scene.Modes.Length;
        var windows = new Window[modes * modes];
        if (queues.Length < count * modes)
        {
            queues = new int[2 * count * modes];
        }

        // A chain may start or end anywhere, but may not pass over a fixed observation.
        var (fresh, best) = (0.0, 0.0);
        OpenWindows(scene, windows, 0);
        for (var index = 0; index < count; index++)
        {
            ref var node = ref nodes[index];
            var score = fresh;
            for (var before = 0; before < modes; before++)
            {
                score = Math.Max(score, BestArrival(scene, ref windows[(node.Mode * modes) + before], before, index));
            }

            var end = Math.Min(prices.Length, node.Slot + scene.Modes[node.Mode].Duration);
            for (var slot = node.Slot; slot < end; slot++)
            {
                score -= prices[slot];
            }

            node.Score = score;
            best = node.IsFixed ? score : Math.Max(best, score);
            if (node.IsFixed)
            {
                fresh = double.NegativeInfinity;
                OpenWindows(scene, windows, index);
            }
        }

        return best;
    }

    /// <summary>The best score on arriving at a node from an earlier one in the given mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BestArrival(SceneRules scene, ref Window window, int before, int index)
    {
        var (slot, mode) = (nodes[index].Slot, nodes[index].Mode);
        var near = Math.Max(scene.Gain.MinSeparation, scene.Modes[before].Duration);
        for (; slot - nodes[window.Next].Slot >= near; window.Next++)
        {
            var entering = nodes[window.Next];
            if (entering.Mode != before)
            {
                continue;
            }

            // The gain is linear, so an older node that is no better now never will be.
            while (window.Tail > window.Head && nodes[queues[window.Tail - 1]] is var older
                && older.Score + (window.Slope * (entering.Slot - older.Slot)) <= entering.Score)
            {
                window.Tail--;
            }

            queues[window.Tail++] = window.Next;
            window.Unpaired = Math.Max(window.Unpaired, entering.Score);
        }

        while (window.Head < window.Tail && slot - nodes[queues[window.Head]].Slot > scene.Gain.MaxSeparation)
        {
            window.Head++;
        }

        if (window.Head == window.Tail)
        {
            return window.Unpaired;
        }

        var from = nodes[queues[window.Head]];
        return Math.Max(window.Unpaired, from.Score + scene.PairGain(slot - from.Slot, before, mode));
    }

    private void OpenWindows(SceneRules scene, Window[] windows, int firstNode)
    {
        var offset = 0;
        for (var index = 0; index < windows.Length; index++)
        {
            var (mode, before) = Math.DivRem(index, scene.Modes.Length);
            var slope = scene.Gain.Slope * Math.Min(scene.Modes[mode].Quality, scene.Modes[before].Quality);
            windows[index] = new Window(slope) { Next = firstNode, Head = offset, Tail = offset };
            offset += nodesInMode[before];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListNodes(SceneRules scene)
    {
        (count, nodesInMode) = (0, new int[scene.Modes.Length]);
        var pin = 0;
        foreach (var range in scene.Open)
        {
            for (var slot = range.First; slot <= range.Last; slot++)
            {
                for (; pin < scene.Fixed.Length && scene.Fixed[pin].Slot <= slot; pin++)
                {
                    Add(scene.Fixed[pin].Slot, scene.Fixed[pin].Mode, isFixed: true);
                }

                var isPinned = pin > 0 && scene.Fixed[pin - 1].Slot == slot;
                for (var mode = 0; mode < scene.Modes.Length && !isPinned; mode++)
                {
                    if (slot + scene.Modes[mode].Duration - 1 <= range.Last)
                    {
                        Add(slot, mode, isFixed: false);
                    }
                }
            }
        }

        for (; pin < scene.Fixed.Length; pin++)
        {
            Add(scene.Fixed[pin].Slot, scene.Fixed[pin].Mode, isFixed: true);
        }
    }

    private void Add(int slot, int mode, bool isFixed)
    {
        if (count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * count);
        }

        nodes[count++] = new Node(slot, mode, isFixed);
        nodesInMode[mode]++;
    }

    private record struct Node(int Slot, int Mode, bool IsFixed)
    {
        /// <summary>The best profit of a chain that ends here.</summary>
        public double Score { get; set; }
    }

    /// <summary>A sliding-window maximum over the predecessors, for one pair of modes.</summary>
    private record struct Window(double Slope)
    {
        public int Next { get; set; }

        public int Head { get; set; }

        public int Tail { get; set; }

        /// <summary>The best score of any predecessor, for a pair too far apart to gain.</summary>
        public double Unpaired { get; set; } = double.NegativeInfinity;
    }
}
