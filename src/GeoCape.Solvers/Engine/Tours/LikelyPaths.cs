using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Engine.Tours;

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

    /// <param name="network">The whole.</param>
    /// <param name="prices">By start.</param>
    /// <param name="temperature">Above 0.</param>
    /// <param name="rare">An arc is left out if a path takes it less often than this.</param>
    /// <param name="room">Large enough for the network.</param>
    public void Choose(Network network, ReadOnlySpan<double> prices, double temperature, double rare, Workspace room)
    {
        this.temperature = temperature;
        value = FindShares(network, prices, room.Forward, room.Shares);
        DropRare(network, rare, room.Backward.AsSpan(0, network.Nodes), room.Shares);
        Keep(network, room.Backward, room.Shares, room.Places);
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
    /// <param name="room">Large enough for the network.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> factors, Span<double> uses, Workspace room)
    {
        ReadOnlySpan<int> end = CollectionsMarshal.AsSpan(ends), start = CollectionsMarshal.AsSpan(starts);
        Span<double> forward = room.Forward.AsSpan(0, end.Length), backward = room.Backward.AsSpan(0, end.Length);
        var into = CollectionsMarshal.AsSpan(arcs);
        var (logarithm, arc) = (0.0, 0);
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

    /// <returns>The soft value of the whole.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindShares(Network network, ReadOnlySpan<double> prices, double[] values, float[] shares)
    {
        ReadOnlySpan<int> end = network.Ends, source = network.Sources, start = network.Starts;
        var gain = network.Gains;
        var coldness = 1 / temperature;
        values[0] = 0;
        for (var node = 1; node < end.Length; node++)
        {
            Network.Poll(node);
            var (first, best, sum) = (end[node - 1], double.NegativeInfinity, 0f);
            for (var arc = first; arc < end[node]; arc++)
            {
                best = double.MaxNative(best, values[source[arc]] + (gain.IsEmpty ? 0 : gain[arc]));
            }

            for (var arc = first; arc < end[node]; arc++)
            {
                var loss = (float)((best - (values[source[arc]] + (gain.IsEmpty ? 0 : gain[arc]))) * coldness);
                sum += shares[arc] = loss == 0 ? 1 : loss < 60 ? MathF.Exp(-loss) : 0;
            }

            for (var arc = first; arc < end[node] && sum != 1; arc++)
            {
                shares[arc] /= sum;
            }

            values[node] = best + prices[start[node]] + (sum == 1 ? 0 : temperature * MathF.Log(sum));
        }

        return values[end.Length - 1];
    }

    /// <summary>Finds how often a path passes each node. One that any path passes keeps its likeliest arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DropRare(Network network, double rare, Span<double> flows, float[] shares)
    {
        ReadOnlySpan<int> end = network.Ends, source = network.Sources;
        flows.Clear();
        flows[^1] = 1;
        for (var node = end.Length - 1; node > 0; node--)
        {
            if (flows[node] > 0)
            {
                var (first, likeliest) = (end[node - 1], 0f);
                for (var arc = first; arc < end[node]; arc++)
                {
                    likeliest = float.MaxNative(likeliest, shares[arc]);
                }

                for (var arc = first; arc < end[node]; arc++)
                {
                    shares[arc] = flows[node] * shares[arc] > rare || shares[arc] == likeliest ? shares[arc] : 0;
                    flows[source[arc]] += flows[node] * shares[arc];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Network network, double[] flows, float[] shares, int[] places)
    {
        ReadOnlySpan<int> end = network.Ends, source = network.Sources, start = network.Starts;
        ends.Clear();
        starts.Clear();
        arcs.Clear();
        ends.Add(places[0] = 0);
        starts.Add(Network.NoStart);
        for (var node = 1; node < end.Length; node++)
        {
            Network.Poll(node);
            var (sum, first) = (0f, arcs.Count);
            for (var arc = end[node - 1]; flows[node] > 0 && arc < end[node]; arc++)
            {
                if (shares[arc] > 0)
                {
                    arcs.Add((places[source[arc]], shares[arc]));
                    sum += shares[arc];
                }
            }

            var kept = CollectionsMarshal.AsSpan(arcs)[first..];
            if (kept.Length == 1 && start[node] == Network.NoStart && node < end.Length - 1)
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

/// <summary>Room to work on some networks, one at a time.</summary>
internal sealed class Workspace(Network[] networks)
{
    public double[] Forward { get; } = new double[networks.Max(network => network.Nodes)];

    public double[] Backward { get; } = new double[networks.Max(network => network.Nodes)];

    public int[] Places { get; } = new int[networks.Max(network => network.Nodes)];

    public float[] Shares { get; } = new float[networks.Max(network => network.Arcs)];
}
