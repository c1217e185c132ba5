using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Newton;

/// <summary>
/// A row for each slot that an observation can use, and a <i>start</i> for each run of rows that one pays for. Scenes
/// share those numbers, so there are few of them. It serves a space of one group, and all that are narrowed from it.
/// </summary>
internal sealed class PriceRows
{
    private readonly int[] occupancies;
    private readonly int[] rowOf;
    private readonly double[] sums;

    public PriceRows(SearchSpace space)
    {
        (Cells, rowOf) = (Market.UsableCells(space), new int[space.Timeline.Cells]);
        occupancies = [.. space.Tracks.SelectMany(track => track.Rules.Occupancy).Distinct()];
        Runs = new (int, int)[1 + (occupancies.Length * Count)];
        for (var row = 0; row < Count; row++)
        {
            rowOf[Cells[row]] = row;
            foreach (var (kind, occupancy) in occupancies.Index())
            {
                // A tail may reach into the slots of a pin, which have no row.
                var end = Array.BinarySearch(Cells, Cells[row] + occupancy);
                Runs[1 + (kind * Count) + row] = (row, end < 0 ? ~end : end);
            }
        }

        sums = new double[Count + 1];
    }

    /// <summary>By row.</summary>
    public int[] Cells { get; }

    public int Count => Cells.Length;

    /// <summary>By start; none for <see cref="Network.NoStart"/>.</summary>
    public (int First, int End)[] Runs { get; }

    public Network NetworkOf(Track track)
    {
        var kinds = Array.ConvertAll(track.Rules.Occupancy, occupancy => Array.IndexOf(occupancies, occupancy));
        return ChainNetwork.Of(track, (slot, mode) => 1 + (kinds[mode] * Count) + rowOf[slot]);
    }

    /// <summary>What each start earns under prices by row, which is less than nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(double[] prices, double[] byStart)
    {
        for (var row = 0; row < prices.Length; row++)
        {
            sums[row + 1] = sums[row] + prices[row];
        }

        for (var start = 0; start < byStart.Length; start++)
        {
            byStart[start] = sums[Runs[start].First] - sums[Runs[start].End];
        }
    }

    public double[] ByRow(float[] prices) => Array.ConvertAll(Cells, cell => (double)prices[cell]);

    /// <summary>Prices by cell, with none below 0.</summary>
    public double[] ByCell(double[] prices)
    {
        var all = new double[rowOf.Length];
        for (var row = 0; row < prices.Length; row++)
        {
            all[Cells[row]] = Math.Max(0, prices[row]);
        }

        return all;
    }
}
