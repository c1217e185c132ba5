using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>
/// The part of a network that its paths use at some prices and a temperature, with each arc's share of the weight that
/// reaches its node. Near those prices the soft value then takes one product for each likely arc, and cannot overflow.
/// </summary>
internal sealed class LikelyPaths
{
    private const double Huge = 1e100;

    private readonly List<int> ends = [];
    private readonly List<int> starts = [];
    private readonly List<(int Source, float Share)> arcs = [];
    private readonly List<(int Node, double Factor)> rescalings = [];

    /// <summary>By node: the first node that any later one has an arc from.</summary>
    private int[] oldest = [];
    private double value;
    private double temperature;

    /// <summary>By node: one past the last of the arcs that lead to it.</summary>
    public ReadOnlySpan<int> Ends => CollectionsMarshal.AsSpan(ends);

    public ReadOnlySpan<int> Starts => CollectionsMarshal.AsSpan(starts);

    public ReadOnlySpan<(int Source, float Share)> Arcs => CollectionsMarshal.AsSpan(arcs);

    /// <param name="network">The whole.</param>
    /// <param name="prices">By start.</param>
    /// <param name="temperature">Above 0.</param>
    /// <param name="rare">An arc is left out if a path takes it less often than this.</param>
    /// <param name="room">It is made to fit.</param>
    public void Choose(Network network, ReadOnlySpan<double> prices, double temperature, double rare, Workspace room)
    {
        this.temperature = temperature;
        Work.Spend((7.0 * network.Arcs) + (60.0 * network.Nodes));
        room.Fit(network);
        value = FindShares(network, prices, -Math.Log(rare) * temperature, room);
        DropRare(rare, room.Ends.AsSpan(0, network.Nodes), room.Backward.AsSpan(0, network.Nodes), room.Arcs);
        Keep(network.Starts, room);
        oldest = oldest.Length < starts.Count ? new int[starts.Count] : oldest;
        for (int node = starts.Count - 1, first = node; node > 0; node--)
        {
            oldest[node] = first = Math.Min(first, node);
            first = Math.Min(first, arcs[ends[node - 1]].Source);
        }
    }

    /// <summary>The soft value at other prices; infinite where they are too far off.</summary>
    /// <param name="factors">By start: exp(the change in its price / the temperature).</param>
    /// <param name="uses">By start: raised by how often a path holds it, which is the value's gradient.</param>
    /// <param name="room">The one that it was chosen in.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> factors, Span<double> uses, Workspace room)
    {
        ReadOnlySpan<int> end = CollectionsMarshal.AsSpan(ends), start = CollectionsMarshal.AsSpan(starts);
        Span<double> forward = room.Forward.AsSpan(0, end.Length), backward = room.Backward.AsSpan(0, end.Length);
        var into = CollectionsMarshal.AsSpan(arcs);
        var (logarithm, arc) = (0.0, 0);
        Work.Spend((3.0 * into.Length) + (15.0 * end.Length));
        rescalings.Clear();
        forward[0] = 1;
        for (var node = 1; node < end.Length; node++)
        {
            Network.Poll(node);
            var sum = 0.0;
            for (; arc < end[node]; arc++)
            {
                sum += forward[into[arc].Source] * into[arc].Share;
            }

            forward[node] = sum *= factors[start[node]];
            if (sum is not (> 1 / Huge and < Huge))
            {
                if (!double.IsNormal(sum))
                {
                    return double.PositiveInfinity;
                }

                logarithm += Math.Log(sum);
                rescalings.Add((node, sum));
                Vectors.Scale(forward[oldest[node]..(node + 1)], 1 / sum);
            }
        }

        logarithm += Math.Log(forward[^1]);
        backward.Clear();
        backward[^1] = 1 / forward[^1];
        var (undone, next) = (rescalings.Count - 1, rescalings.Count > 0 ? rescalings[^1].Node : 0);
        for (var node = end.Length - 1; node > 0; node--)
        {
            if (node == next)
            {
                Vectors.Scale(forward[oldest[node]..(node + 1)], rescalings[undone].Factor);
                Vectors.Scale(backward[oldest[node]..(node + 1)], 1 / rescalings[undone].Factor);
                next = --undone >= 0 ? rescalings[undone].Node : 0;
            }

            uses[start[node]] += forward[node] * backward[node];
            var weight = backward[node] * factors[start[node]];
            for (var first = end[node - 1]; arc > first;)
            {
                var (source, share) = into[--arc];
                backward[source] += weight * share;
            }
        }

        return double.IsFinite(backward[0]) ? value + (temperature * logarithm) : double.PositiveInfinity;
    }

    /// <summary>Lists the arcs to each node that are within a width of its best, with their shares.</summary>
    /// <returns>The soft value of the whole.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe double FindShares(Network network, ReadOnlySpan<double> prices, double width, Workspace room)
    {
        ReadOnlySpan<int> end = network.Ends, start = network.Starts;
        var (coldness, count) = (1 / temperature, (nint)0);
        fixed (int* source = network.Sources, listed = room.Ends)
        fixed (double* gain = network.Gains, values = room.Forward)
        fixed ((int Source, float Share)* near = room.Arcs)
        {
            (values[0], listed[0]) = (0, 0);
            for (var node = 1; node < end.Length; node++)
            {
                Network.Poll(node);
                nint first = count, from = end[node - 1], to = end[node];
                var (best, sum) = (double.NegativeInfinity, 0f);
                for (var arc = from; arc < to; arc++)
                {
                    best = double.MaxNative(best, values[source[arc]] + (gain is null ? 0 : gain[arc]));
                }

                for (var arc = from; arc < to; arc++)
                {
                    var loss = best - (values[source[arc]] + (gain is null ? 0 : gain[arc]));
                    near[count] = (source[arc], (float)(loss * coldness));
                    count += Unsafe.BitCast<bool, byte>(loss <= width);
                }

                (values[node], listed[node]) = (best + prices[start[node]], (int)count);
                if (count == first + 1)
                {
                    near[first].Share = 1;
                    continue;
                }

                for (var arc = first; arc < count; arc++)
                {
                    sum += near[arc].Share = MathF.Exp(-near[arc].Share);
                }

                for (var arc = first; arc < count; arc++)
                {
                    near[arc].Share /= sum;
                }

                values[node] += temperature * MathF.Log(sum);
            }

            return values[end.Length - 1];
        }
    }

    /// <summary>Finds how often a path passes each node. One that any path passes keeps its likeliest arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DropRare(
        double rare, ReadOnlySpan<int> end, Span<double> flows, Span<(int Source, float Share)> near)
    {
        flows.Clear();
        flows[^1] = 1;
        for (var node = end.Length - 1; node > 0; node--)
        {
            if (flows[node] is > 0 and var flow)
            {
                var into = near[end[node - 1]..end[node]];
                var least = 0f;
                foreach (var arc in into)
                {
                    least = float.MaxNative(least, arc.Share);
                }

                least = float.MinNative(least, (float)(rare / flow));
                foreach (ref var arc in into)
                {
                    arc.Share *= Unsafe.BitCast<bool, byte>(arc.Share >= least);
                    flows[arc.Source] += flow * arc.Share;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(ReadOnlySpan<int> start, Workspace room)
    {
        var (end, flows, places) = (room.Ends, room.Backward, room.Places);
        ends.Clear();
        starts.Clear();
        arcs.Clear();
        ends.Add(places[0] = 0);
        starts.Add(Network.NoStart);
        for (var node = 1; node < start.Length; node++)
        {
            Network.Poll(node);
            if (flows[node] == 0)
            {
                continue;
            }

            var (sum, first) = (0f, arcs.Count);
            foreach (var (source, share) in room.Arcs.AsSpan(end[node - 1]..end[node]))
            {
                if (share > 0)
                {
                    arcs.Add((places[source], share));
                    sum += share;
                }
            }

            var kept = CollectionsMarshal.AsSpan(arcs)[first..];
            if (kept.Length == 1 && start[node] == Network.NoStart && node < start.Length - 1)
            {
                // It only passes on what reaches it.
                places[node] = kept[0].Source;
                arcs.RemoveAt(first);
            }
            else if (kept.Length > 0)
            {
                for (var arc = 0; arc < kept.Length; arc++)
                {
                    kept[arc].Share /= sum;
                    (kept[0], kept[arc]) = kept[arc].Source < kept[0].Source ? (kept[arc], kept[0])
                        : (kept[0], kept[arc]);
                }

                places[node] = starts.Count;
                starts.Add(start[node]);
                ends.Add(arcs.Count);
            }
        }
    }
}
