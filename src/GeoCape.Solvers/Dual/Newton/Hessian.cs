using System.Runtime.CompilerServices;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>
/// The smoothed bound's second derivatives at the centre, times the temperature: the covariance of the rows' use.
/// </summary>
internal sealed unsafe class Hessian(LikelyChains chains)
{
    /// <summary>By node and row: how often a chain through the node has used the row by then.</summary>
    private float[] pasts = [];
    private float[] means = [];
    private int[] lengths = [];

    /// <summary>By row that is no slot, and any row: its use times what chains have used of the other before.</summary>
    private float[] crosses = [];

    public Cholesky Factor { get; } = new(chains.Rows.Count);

    /// <param name="diagonal">By row: what is added to its own variance. Above 0.</param>
    public void Find(double[] diagonal)
    {
        Factor.Clear();
        var cross = Lanes.Cleared(ref crosses, (chains.Rows.FirstSlot + 1) * Factor.Stride);
        for (var track = 0; track < chains.Paths.Length; track++)
        {
            Work.Spend(chains.Paths[track].Arcs.Length * (5 + (diagonal.Length / 40.0)));
            Add(chains.Paths[track], chains.Flows(track));
        }

        for (var row = 0; row < diagonal.Length; row++)
        {
            Factor[row][row] += (float)diagonal[row];

            // Slots come in the order of time, but any other row is used all along a chain.
            for (var other = 0; other <= row && other < chains.Rows.FirstSlot; other++)
            {
                Factor[row][other] += cross[(other * Factor.Stride) + row];
            }
        }

        Factor.Factor((float)diagonal.Min() / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(LikelyPaths paths, ReadOnlySpan<float> flows)
    {
        ReadOnlySpan<int> end = paths.Ends, start = paths.Starts;
        var arcs = paths.Arcs;
        var (columns, low, high) = (chains.Starts, int.MaxValue, 0);
        foreach (var number in start)
        {
            if (columns[number] is [var first, ..] column)
            {
                (low, high) = (Math.Min(low, first.Row), Math.Max(high, column[^1].Row + 1));
            }
        }

        if (high == 0 || arcs.Length < end.Length)
        {
            // A track with one likely chain has no variance.
            return;
        }

        var stride = Lanes.Padded(high - low);
        lengths = lengths.Length < end.Length ? new int[2 * end.Length] : lengths;
        fixed (float* past = Lanes.Cleared(ref pasts, end.Length * stride), mean = Lanes.Cleared(ref means, stride))
        fixed (float* corner = Factor[0][low..], cross = &crosses[low])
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

                var column = columns[start[node]];
                for (var at = 0; at < column.Length && column[at].Row < chains.Rows.FirstSlot; at++)
                {
                    Lanes.Add(cross + (column[at].Row * Factor.Stride), flows[node] * column[at].Weight, own, length);
                }

                foreach (var (row, weight) in column)
                {
                    own[row - low] += weight;
                    mean[row - low] += flows[node] * weight;
                    length = Math.Max(length, row - low + 1);
                    Lanes.Add(corner + (row * Factor.Stride), flows[node] * weight, own, row - low + 1);
                }

                lengths[node] = length;
            }

            for (var row = low; row < high; row++)
            {
                var count = mean[row - low] != 0 ? row - low + 1 : 0;
                Lanes.Add(corner + (row * Factor.Stride), -mean[row - low], mean, count);
            }
        }
    }
}
