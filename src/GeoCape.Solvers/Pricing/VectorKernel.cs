using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The pricing kernel, vectorised along time. A node's score is its reward plus the best of starting afresh,
/// following any earlier node for no gain, and following a node within range for the pair's gain. Nodes of one block
/// do not depend on one another, and their windows of predecessors all hold one pivot; the gain being linear, each
/// window's maximum is that of a suffix scan up to the pivot and a prefix scan from it.
/// </summary>
internal sealed unsafe class VectorKernel<T> : IKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The scans cost a window's width for each block, so much wider windows go to the scalar kernel.
    /// </summary>
    private const int WidestWindowInBlocks = 16;

    private const int LongestSummedOccupancy = 8;
    private const int FewModes = 4;

    private readonly Track[] tracks;
    private readonly float[] memory;
    private readonly float* rewards;
    private readonly float* arrivals;
    private readonly float* scores;
    private readonly float* suffixes;
    private readonly float* unpaired;
    private readonly float* cutOff;
    private readonly int stride;
    private ScalarKernel? scalar;

    public VectorKernel(Track[] tracks)
    {
        this.tracks = tracks;
        var (length, far, modes) = (0, 0, 1);
        foreach (var track in tracks)
        {
            (length, far) = (Math.Max(length, track.Length), Math.Max(far, track.Rules.Far));
            modes = Math.Max(modes, track.Rules.Modes);
        }

        // Each row of scores follows a run of negative infinity, so that a window may start before the track does.
        var lead = Aligned(far + Timeline.Margin);
        stride = lead + Aligned(length + (2 * Timeline.Margin));
        memory = GC.AllocateUninitializedArray<float>((3 * modes * stride) + lead + ((modes + 3) * 16), pinned: true);
        Array.Fill(memory, float.NegativeInfinity);
        cutOff = (float*)(((nint)Unsafe.AsPointer(ref memory[0]) + 63) & ~63);
        new Span<float>(cutOff, 16).Clear();
        unpaired = cutOff + 32;
        suffixes = unpaired + (16 * modes);
        scores = suffixes + (2 * lead);
        arrivals = scores + (modes * stride);
        rewards = arrivals + (modes * stride);

        static int Aligned(int count) => (count + 15) & ~15;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Plan(Track track, float[] costs, Span<Placement> chain, out double profit)
    {
        var rules = track.Rules;
        if (rules.Block < 2 || rules.Far - rules.Nearest > WidestWindowInBlocks * rules.Block)
        {
            return (scalar ??= new ScalarKernel(tracks)).Plan(track, costs, chain, out profit);
        }

        FillRewards(track, costs);
        var best = rules.Modes == 1 ? ScoreOneMode(track) : ScoreModes(track);
        var count = TraceBack(track, best, chain);
        profit = best - track.Bonuses;
        GC.KeepAlive(memory);
        return count;
    }

    /// <summary>
    /// The last index from <paramref name="low"/> to <paramref name="high"/> whose score reaches a line.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastReaching(float* row, int low, int high, float atHigh, float slope)
    {
        var limit = T.All(atHigh) - (T.All(slope) * (T.All(T.Count - 1) - T.Indices));
        for (var at = high - T.Count + 1; at + T.Count > low; at -= T.Count)
        {
            if (T.Load(row + at).AtLeast(limit) is not 0 and var lanes)
            {
                return at + BitOperations.Log2(lanes) is var found && found >= low ? found : -1;
            }

            limit -= T.All(slope * T.Count);
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRewards(Track track, float[] costs)
    {
        var length = track.Length;
        fixed (float* masks = &MemoryMarshal.GetArrayDataReference(track.Mask), cells = costs)
        {
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                var (occupancy, readable) = (track.Rules.Occupancy[mode], costs.Length - track.FirstCell(mode));
                var cost = cells + track.FirstCell(mode);
                float* mask = masks + track.Node(0, mode), reward = rewards + (mode * stride);
                if (occupancy <= LongestSummedOccupancy)
                {
                    for (var at = 0; at < length; at += T.Count)
                    {
                        var sum = T.Load(mask + at) - T.Load(cost + at);
                        for (var cell = 1; cell < occupancy; cell++)
                        {
                            sum -= T.Load(cost + at + cell);
                        }

                        sum.Store(reward + at);
                    }

                    continue;
                }

                var running = 0.0;
                for (var at = 1 - occupancy; at < length; at++)
                {
                    running += at + occupancy <= readable ? cost[at + occupancy - 1] : 0;
                    if (at >= 0)
                    {
                        reward[at] = mask[at] - (float)running;
                        running -= cost[at];
                    }
                }
            }
        }

        for (var mode = 0; mode < track.Rules.Modes && track.HasCharges; mode++)
        {
            track.Charge(mode, costs, new Span<float>(rewards + (mode * stride), length));
        }

        foreach (var pin in track.Pins)
        {
            var (mode, offset) = Math.DivRem(pin, track.Stride);
            rewards[(mode * stride) + offset] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ScoreOneMode(Track track)
    {
        var (rules, length) = (track.Rules, track.Length);
        var (near, block) = (rules.Near[0], rules.Block);
        var pair = new Pair(rules.Far - near + 1, T.All((float)rules.Value(0, 0)), T.All((float)rules.Slope(0, 0)));
        var earlier = T.All(0);
        for (var start = 0; start < length; start += block)
        {
            earlier = Arrive(
                scores + start - near, start, Math.Min(block, length - start), pair, earlier, isFirst: true);
        }

        return Best(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ScoreModes(Track track)
    {
        var (rules, length) = (track.Rules, track.Length);
        new Span<float>(unpaired, 16 * rules.Modes).Clear();
        for (var start = 0; start < length; start += rules.Block)
        {
            var block = Math.Min(rules.Block, length - start);
            if (rules.Modes > FewModes)
            {
                Interruption.Poll();
            }

            for (var from = 0; from < rules.Modes; from++)
            {
                var pivot = scores + (from * stride) + start - rules.Near[from];
                for (var to = 0; to < rules.Modes; to++)
                {
                    var pair = new Pair(
                        rules.Far - rules.Near[from] + 1,
                        T.All((float)rules.Value(from, to)),
                        T.All((float)rules.Slope(from, to)));
                    Arrive(pivot, (to * stride) + start, block, pair, T.Load(unpaired + (16 * from)), from == 0)
                        .Store(unpaired + (16 * from));
                }
            }
        }

        var best = 0f;
        for (var mode = 0; mode < rules.Modes; mode++)
        {
            best = Math.Max(best, Best(mode, length));
        }

        return best;
    }

    /// <summary>
    /// Scores a block from its predecessors in one mode. Lanes past the block hold rubbish until the next.
    /// </summary>
    /// <returns>
    /// <paramref name="earlier"/>, whose largest lane is the best score up to the pivot, brought up to date.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Arrive(float* pivot, int node, int block, Pair pair, T earlier, bool isFirst)
    {
        var top = (pair.Width - 1) & -T.Count;
        var step = pair.Slope * T.All(T.Count);
        var oldest = pivot - pair.Width + 1;

        var score = T.Load(oldest + top) + T.Load(cutOff + 16 - (pair.Width - top));
        var ramp = pair.Slope * (T.All(pair.Width - 1 - top) - T.Indices);
        var scan = (score + ramp).SuffixMax();
        earlier = T.Max(earlier, score);
        for (var at = top - T.Count; at >= 0; at -= T.Count)
        {
            scan.Store(suffixes + at + T.Count);
            (score, ramp) = (T.Load(oldest + at), ramp + step);
            scan = T.Max((score + ramp).SuffixMax(), scan.SpreadFirst());
            earlier = T.Max(earlier, score);
        }

        var floor = earlier.SuffixMax().SpreadFirst();
        var suffix = scan;
        ramp = pair.Slope * T.Indices;
        scan = (T.Load(pivot) - ramp).PrefixMax();
        for (var at = 0; ;)
        {
            var arrival = T.Max(T.Max(scan, suffix) + (ramp + pair.Value), floor);
            arrival = isFirst ? arrival : T.Max(arrival, T.Load(arrivals + node + at));
            arrival.Store(arrivals + node + at);
            (arrival + T.Load(rewards + node + at)).Store(scores + node + at);
            if ((at += T.Count) >= block)
            {
                return earlier;
            }

            (suffix, ramp) = (T.Load(suffixes + at), ramp + step);
            scan = T.Max((T.Load(pivot + at) - ramp).PrefixMax(), scan.SpreadLast());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Best(int mode, int length)
    {
        var row = scores + (mode * stride);
        var best = T.All(0);
        for (var at = length - T.Count; at > -T.Count; at -= T.Count)
        {
            best = T.Max(best, T.Load(row + at));
        }

        return best.SuffixMax().First();
    }

    /// <summary>Finds each predecessor again by its score, which is cheaper than having recorded them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TraceBack(Track track, float profit, Span<Placement> chain)
    {
        var (rules, count) = (track.Rules, 0);
        var (at, mode) = (-1, 0);
        for (var last = 0; last < rules.Modes && at < 0 && profit > 0; last++)
        {
            (at, mode) = (LastReaching(scores + (last * stride), 0, track.Length - 1, profit, 0), last);
        }

        for (var isPaired = false; at >= 0;)
        {
            var arrival = arrivals[(mode * stride) + at];
            var enough = arrival - (4e-7f * (arrival + 3));
            var (before, from) = (-1, -1);
            while (before < 0 && ++from < rules.Modes)
            {
                before = LastReaching(
                    scores + (from * stride),
                    Math.Max(0, at - rules.Far),
                    at - rules.Near[from],
                    enough - (float)rules.Value(from, mode),
                    (float)rules.Slope(from, mode));
            }

            // A pin is left out, and so is a start that is in no pair and earns nothing by itself.
            if (track.IsFree(at, mode) && (isPaired || before >= 0 || rewards[(mode * stride) + at] > 0))
            {
                chain[count++] = track.At(at, mode);
            }

            isPaired = before >= 0;
            for (from = isPaired ? from : -1; before < 0 && arrival > 0 && ++from < rules.Modes;)
            {
                before = LastReaching(scores + (from * stride), 0, at - rules.Near[from], enough, 0);
            }

            (at, mode) = (before, from);
        }

        return count;
    }

    /// <summary>For one pair of modes: how many separations gain, the gain at the least, and its slope.</summary>
    private readonly record struct Pair(int Width, T Value, T Slope);
}
