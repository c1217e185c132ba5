using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>
/// Paths from a first node to a last. Arcs lead forward and may gain something; a node may stand for a start, whose
/// price a path through it earns. Chains and tours are both such networks, so one method prices both.
/// </summary>
/// <remarks>
/// At a temperature, paths are drawn with weights of exp(value / temperature), and the <i>soft</i> value is the
/// temperature times the logarithm of their sum. It is smooth in the prices, and falls to the best path's value.
/// </remarks>
internal sealed class Network(bool hasGains)
{
    /// <summary>The start of a node that has none. Its price is 0.</summary>
    public const int NoStart = 0;

    private readonly List<int> ends = [0];
    private readonly List<int> starts = [NoStart];
    private readonly List<int> sources = [];
    private readonly List<double> gains = [];

    public int Nodes => starts.Count;

    public int Arcs => sources.Count;

    /// <summary>By node: one past the last of the arcs that lead to it.</summary>
    public ReadOnlySpan<int> Ends => CollectionsMarshal.AsSpan(ends);

    public ReadOnlySpan<int> Starts => CollectionsMarshal.AsSpan(starts);

    public ReadOnlySpan<int> Sources => CollectionsMarshal.AsSpan(sources);

    /// <summary>By arc; empty where no arc gains.</summary>
    public ReadOnlySpan<double> Gains => CollectionsMarshal.AsSpan(gains);

    /// <summary>Adds an arc to the next node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddArc(int source, double gain = 0)
    {
        sources.Add(source);
        if (hasGains)
        {
            gains.Add(gain);
        }
    }

    /// <returns>The new node; −1, and none, if no arc leads to it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddNode(int start = NoStart)
    {
        if (sources.Count == ends[^1])
        {
            return -1;
        }

        ends.Add(sources.Count);
        starts.Add(start);
        return starts.Count - 1;
    }

    /// <summary>Lets go of the room for more nodes.</summary>
    public Network Finish()
    {
        Work.Spend(15.0 * Arcs);
        ends.TrimExcess();
        starts.TrimExcess();
        sources.TrimExcess();
        gains.TrimExcess();
        return this;
    }

    /// <summary>The best path's value.</summary>
    /// <param name="prices">By start.</param>
    /// <param name="values">Room for a number for each node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Best(ReadOnlySpan<double> prices, Span<double> values)
    {
        ReadOnlySpan<int> end = Ends, source = Sources, start = Starts;
        var gain = Gains;
        Work.Spend(2.0 * Arcs);
        values[0] = 0;
        for (int node = 1, arc = 0; node < end.Length; node++)
        {
            Poll(node);
            var best = double.NegativeInfinity;
            for (; arc < end[node]; arc++)
            {
                best = double.MaxNative(best, values[source[arc]] + (gain.IsEmpty ? 0 : gain[arc]));
            }

            values[node] = best + prices[start[node]];
        }

        return values[end.Length - 1];
    }

    /// <summary>By node: the soft value of the paths from it on, its own price included. Gains are not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Ahead(ReadOnlySpan<double> prices, double temperature)
    {
        Work.Spend(10.0 * Arcs);
        var values = new double[Nodes];
        values.AsSpan(..^1).Fill(double.NegativeInfinity);
        for (var node = Nodes - 1; node > 0; node--)
        {
            Poll(node);
            values[node] += prices[starts[node]];
            for (var arc = ends[node - 1]; arc < ends[node] && values[node] > double.NegativeInfinity; arc++)
            {
                values[sources[arc]] = SoftMax(values[sources[arc]], values[node], temperature);
            }
        }

        return values;
    }

    /// <summary>The soft value of a choice between two, of which one at least is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SoftMax(double one, double other, double temperature) => double.MaxNative(one, other)
        + (Math.Abs(one - other) / temperature is < 10 and var apart
            ? temperature * MathF.Log(1 + MathF.Exp((float)-apart)) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Poll(int node)
    {
        if ((node & 0xFFF) == 0)
        {
            Interruption.Poll();
        }
    }
}
