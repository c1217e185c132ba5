using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The pricing kernel for graded quality and counted visits, vectorised along time. A pair gains at the lower of its
/// two qualities, which no sliding maximum finds, so each separation is tried, for a vector of starts at once. There
/// is a layer of scores for each count of observations, and each layer follows from the one before.
/// </summary>
/// <typeparam name="T">Floats for speed, or doubles for exact prices and for scenes of another scale.</typeparam>
internal sealed unsafe class GradedKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int LongestSummedOccupancy = 8;

    private readonly T[] memory;
    private readonly int size;

    public GradedKernel(IEnumerable<Track> tracks)
    {
        var cells = 0L;
        foreach (var track in tracks)
        {
            size = Math.Max(size, track.Mask.Length + Timeline.Margin);
            cells = Math.Max(cells, 2L * track.Grades.Counts * (track.Mask.Length + Timeline.Margin));
        }

        memory = GC.AllocateUninitializedArray<T>(checked((int)cells + (2 * size) + Timeline.Margin), pinned: true);
    }

    /// <summary>By node, like each of the rows below, with a margin before the first.</summary>
    private T* Rewards => (T*)Unsafe.AsPointer(ref memory[Timeline.Margin]);

    /// <summary>The better of the last two layers, which the last one follows where it has no limit.</summary>
    private T* Merged => Rewards + size;

    /// <inheritdoc cref="IKernel.Plan"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Plan(Track track, T[] costs, Span<Placement> chain, out double profit)
    {
        var (grades, rules) = (track.Grades, track.Rules);
        fixed (T* padded = As(typeof(T) == typeof(float) ? grades.RoundedQualities : grades.Qualities))
        fixed (T* gains = As(typeof(T) == typeof(float) ? rules.RoundedGains : rules.Gains))
        {
            var qualities = padded + Timeline.Margin;
            FillRewards(track, costs, qualities);
            var (best, bestCount, bestScore) = (0.0, 0, T.Zero);
            for (var count = 1; count <= grades.Counts; count++)
            {
                var score = Extend(track, count, qualities, gains);
                if (double.CreateTruncating(score) + grades.Quota(count) is var total && total > best)
                {
                    (best, bestCount, bestScore) = (total, count, score);
                }
            }

            profit = best - track.Bonuses;
            var length = bestCount > 0 ? TraceBack(track, bestCount, bestScore, qualities, gains, chain) : 0;
            GC.KeepAlive(memory);
            return length;
        }

        static T[] As(Array values) => Unsafe.As<T[]>(values);
    }

    private static bool Repeats(Track track, int count) => count == track.Grades.Counts && !track.Grades.IsLimited;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> MaskAt(float* mask) => typeof(T) == typeof(float)
        ? Vector.Load(mask).As<float, T>()
        : Vector.WidenLower(Vector.Load(mask)).As<double, T>();

    private T* Scores(Track track, int count) =>
        Merged + size + (2 * (count - 1) * (track.Mask.Length + Timeline.Margin));

    private T* Arrivals(Track track, int count) => Scores(track, count) + track.Mask.Length + Timeline.Margin;

    /// <summary>The scores that a layer's nodes follow; null for the first, unless it follows itself.</summary>
    private T* Sources(Track track, int count) =>
        Repeats(track, count) ? Merged : count > 1 ? Scores(track, count - 1) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRewards(Track track, T[] costs, T* qualities)
    {
        var (visit, stride, lanes) =
            (Vector.Create(T.CreateTruncating(track.Grades.Visit)), track.Stride, Vector<T>.Count);
        var rewards = Rewards;
        fixed (float* masks = track.Mask)
        fixed (T* cells = costs)
        {
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                var (occupancy, row) = (track.Rules.Occupancy[mode], mode * stride);
                var cost = cells + track.FirstCell(mode);
                var summed = occupancy <= LongestSummedOccupancy ? occupancy : 0;
                for (var at = 0; at < track.Length; at += lanes)
                {
                    var reward = MaskAt(masks + row + at) + (visit * Vector.Load(qualities + row + at));
                    for (var cell = 0; cell < summed; cell++)
                    {
                        reward -= Vector.Load(cost + at + cell);
                    }

                    reward.Store(rewards + row + at);
                }

                Vector.Create(T.NegativeInfinity).Store(rewards + row + track.Length);
                var (running, readable) = (0.0, costs.Length - track.FirstCell(mode));
                for (var at = 1 - occupancy; at < track.Length && summed == 0; at++)
                {
                    running += at + occupancy <= readable ? double.CreateTruncating(cost[at + occupancy - 1]) : 0;
                    if (at >= 0)
                    {
                        rewards[row + at] -= T.CreateTruncating(running);
                        running -= double.CreateTruncating(cost[at]);
                    }
                }

                if (track.HasCharges)
                {
                    track.Charge(mode, costs, new Span<T>(rewards + row, track.Length));
                }
            }
        }

        foreach (var pin in track.Pins)
        {
            rewards[pin] = T.CreateTruncating(track.PinBonus);
        }
    }

    /// <summary>Scores each node as the last of so many observations.</summary>
    /// <returns>The best of those scores.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Extend(Track track, int count, T* qualities, T* gains)
    {
        var (rules, length, stride, lanes) = (track.Rules, track.Length, track.Stride, Vector<T>.Count);
        var (repeats, modes, far, nears) = (Repeats(track, count), rules.Modes, rules.Far, rules.Near);
        T* scores = Scores(track, count), arrivals = Arrivals(track, count), sources = Sources(track, count);
        T* rewards = Rewards, fewer = count > 1 ? Scores(track, count - 1) : null;
        new Span<T>(scores - Timeline.Margin, track.Mask.Length + Timeline.Margin).Fill(T.NegativeInfinity);
        if (repeats)
        {
            new Span<T>((count > 1 ? fewer : scores) - Timeline.Margin, track.Mask.Length + Timeline.Margin)
                .CopyTo(new Span<T>(sources - Timeline.Margin, size));
        }

        // A layer that follows itself can take only so many nodes at once. Lanes past them are scored again later.
        var block = repeats ? Math.Min(lanes, rules.Nearest) : lanes;
        var unpaired = Vector.Create(count == 1 ? T.Zero : T.NegativeInfinity);
        var (best, isLong) = (Vector.Create(T.NegativeInfinity), (long)modes * modes * far > 1000);
        for (var at = (int)Math.Min(length, (count - 1L) * rules.Nearest); at < length; at += block)
        {
            if (isLong)
            {
                Interruption.Poll();
            }

            for (var to = 0; to < modes; to++)
            {
                var node = (to * stride) + at;
                var (quality, paired) = (Vector.Load(qualities + node), unpaired);
                for (var from = 0; from < modes && sources is not null; from++)
                {
                    T* source = sources + (from * stride) + at, graded = qualities + (from * stride) + at;
                    nint apart = nears[from], gaining = Math.Min(far, at + lanes - 1);
                    for (; apart <= gaining; apart++)
                    {
                        var score = Vector.Load(source - apart);
                        var gain = Vector.Create(gains[apart]) * Vector.MinNative(quality, Vector.Load(graded - apart));
                        (unpaired, paired) =
                            (Vector.MaxNative(unpaired, score), Vector.MaxNative(paired, score + gain));
                    }

                    // Each lane must see every predecessor that has come within its reach since the last block.
                    for (; apart < Math.Min((long)nears[from] + block, at + lanes); apart++)
                    {
                        unpaired = Vector.MaxNative(unpaired, Vector.Load(source - apart));
                    }
                }

                var arrival = Vector.MaxNative(paired, unpaired);
                var scored = arrival + Vector.Load(rewards + node);
                arrival.Store(arrivals + node);
                scored.Store(scores + node);
                best = Vector.MaxNative(best, scored);
                if (repeats)
                {
                    (fewer is null ? scored : Vector.MaxNative(scored, Vector.Load(fewer + node)))
                        .Store(sources + node);
                }
            }
        }

        var most = best[0];
        for (var lane = 1; lane < block; lane++)
        {
            most = best[lane] > most ? best[lane] : most;
        }

        return most;
    }

    /// <summary>
    /// Finds each predecessor again by its score. Of equal ones it takes the earliest, so none is idle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TraceBack(Track track, int count, T score, T* qualities, T* gains, Span<Placement> chain)
    {
        var (rules, stride, length) = (track.Rules, track.Stride, 0);
        var node = Earliest(track, Scores(track, count), score, int.MaxValue);
        while (node >= 0)
        {
            var (mode, at) = Math.DivRem(node, stride);
            if (track.Mask[node] > float.NegativeInfinity)
            {
                chain[length++] = track.At(at, mode);
            }

            var arrival = Arrivals(track, count)[node];
            if (count == 1 && arrival == T.Zero)
            {
                break;
            }

            var sources = Sources(track, count);
            var before = -1;
            for (var from = 0; from < rules.Modes && before < 0; from++)
            {
                for (var apart = rules.Near[from]; apart <= Math.Min(rules.Far, at) && before < 0; apart++)
                {
                    var other = (from * stride) + at - apart;
                    var gain = gains[apart] * T.MinNative(qualities[node], qualities[other]);
                    before = gain > T.Zero && sources[other] + gain == arrival ? other : -1;
                }
            }

            node = before >= 0 ? before : Earliest(track, sources, arrival, at);
            count -= count > 1 && Scores(track, count - 1)[node] == sources[node] ? 1 : 0;
        }

        return length;
    }

    private static int Earliest(Track track, T* scores, T score, int next)
    {
        var (node, first) = (-1, int.MaxValue);
        for (var mode = 0; mode < track.Rules.Modes; mode++)
        {
            var row = new Span<T>(
                scores + (mode * track.Stride), Math.Clamp(next - track.Rules.Near[mode] + 1, 0, track.Length));
            if (row.IndexOf(score) is >= 0 and var at && at < first)
            {
                (node, first) = (track.Node(at, mode), at);
            }
        }

        return node;
    }
}
