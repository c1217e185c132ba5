using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Soft;

namespace GeoCape.Solvers.Engine.Newton;

/// <summary>
/// The soft bound's second derivatives at the centre, times the temperature: the covariance of the rows' use.
/// </summary>
internal sealed unsafe class Curvature(SoftChains chains)
{
    /// <summary>By node and row: how often a chain through the node has used the row by then.</summary>
    private float[] pasts = [];
    private float[] means = [];
    private int[] lengths = [];

    public Triangle Factor { get; } = new(chains.Rows.Count);

    /// <param name="diagonal">By row: what is added to its own variance. Above 0.</param>
    public void Find(double[] diagonal)
    {
        Factor.Clear();
        for (var track = 0; track < chains.Paths.Length; track++)
        {
            Interruption.Poll();
            Add(chains.Paths[track], chains.Flows(track));
        }

        for (var row = 0; row < diagonal.Length; row++)
        {
            Factor[row][row] += (float)diagonal[row];
        }

        Factor.Factor((float)diagonal.Min() / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(LikelyPaths paths, ReadOnlySpan<float> flows)
    {
        ReadOnlySpan<int> end = paths.Ends, start = paths.Starts;
        var arcs = paths.Arcs;
        var (runs, low, high) = (chains.Rows.Runs, int.MaxValue, 0);
        foreach (var number in start)
        {
            (low, high) = number == Network.NoStart
                ? (low, high) : (Math.Min(low, runs[number].First), Math.Max(high, runs[number].End));
        }

        if (high == 0 || arcs.Length < end.Length)
        {
            // A track with one likely chain has no variance.
            return;
        }

        var stride = Lanes.Padded(high - low);
        lengths = lengths.Length < end.Length ? new int[2 * end.Length] : lengths;
        fixed (float* past = Lanes.Cleared(ref pasts, end.Length * stride), mean = Lanes.Cleared(ref means, stride))
        fixed (float* corner = Factor[0][low..])
        {
            for (var node = 1; node < end.Length; node++)
            {
                var own = past + (node * stride);
                var length = 0;
                foreach (var (source, share) in arcs[end[node - 1]..end[node]])
                {
                    Lanes.Add(own, share, past + (source * stride), lengths[source]);
                    length = Math.Max(length, lengths[source]);
                }

                for (var (row, last) = runs[start[node]]; row < last; row++)
                {
                    (own[row - low], length) = (1, Math.Max(length, row - low + 1));
                    mean[row - low] += flows[node];
                    Lanes.Add(corner + (row * Factor.Stride), flows[node], own, row - low + 1);
                }

                lengths[node] = length;
            }

            for (var row = low; row < high; row++)
            {
                var count = mean[row - low] > 0 ? row - low + 1 : 0;
                Lanes.Add(corner + (row * Factor.Stride), -mean[row - low], mean, count);
            }
        }
    }
}
