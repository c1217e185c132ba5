using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Columns;

/// <summary>
/// The rows of a space's programme over chains, and the best columns at some prices. There is a row for each cell that
/// an observation can use, then one for each track, and with setups one for the route.
/// </summary>
internal sealed class ColumnPricer
{
    private readonly double[] weights;
    private readonly GradedKernel<double> kernel;
    private readonly Supply supply;
    private readonly Placement[] chain;
    private readonly List<int> rows = [];

    /// <summary>Serves a space, and all that are narrowed from it.</summary>
    public ColumnPricer(SearchSpace space)
    {
        (Rows, weights) = (new RowIndex(space), new double[space.Limits.Length]);
        (kernel, supply, HasRoute) = (new(space.Tracks), new Supply(space), space.Timeline.HasRoutes);
        chain = new Placement[space.Tracks.Select(track => track.Capacity).DefaultIfEmpty().Max()];
        Signs = [.. Cells.Select((_, row) => row < Rows.FirstSlot && space.Limits[row] < 0 ? -1 : 1)];
        Supplies =
        [
            .. space.Limits.Select(Math.Abs),
            .. Enumerable.Repeat(HasRoute ? 0.0 : 1, Rows.Count - Rows.FirstSlot),
            .. Enumerable.Repeat(1.0, space.Tracks.Length + (HasRoute ? 1 : 0)),
        ];
    }

    public RowIndex Rows { get; }

    /// <summary>By row.</summary>
    public int[] Cells => Rows.Cells;

    /// <summary>By row: −1 where it is negated, since the simplex method starts from supplies of 0 or more.</summary>
    public int[] Signs { get; }

    public double[] Supplies { get; }

    public bool HasRoute { get; }

    /// <summary>
    /// A chain's gain within a narrowed space, less a heavy fine for each decision that it goes against.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double GainWithin(SearchSpace space, Column column)
    {
        var track = space.Tracks[column.Track];
        var fines = track.Bonuses - (track.PinBonus * track.Pins.Length);
        fines = Math.Round(fines / space.Overwhelming) * space.Overwhelming;
        foreach (var observation in column.Chain)
        {
            fines -= Math.Max(track.Mask[track.Node(observation)], -space.Overwhelming);
        }

        return column.Gain - fines;
    }

    /// <summary>The best chain of a track.</summary>
    /// <param name="space">The space.</param>
    /// <param name="track">The track's index.</param>
    /// <param name="prices">By cell.</param>
    /// <param name="least">No column is made for a profit of this or less.</param>
    /// <param name="profit">The chain's gain less its prices.</param>
    public Column? BestChain(SearchSpace space, int track, double[] prices, double least, out double profit)
    {
        Work.Spend(5 * space.Tracks[track].Steps);
        var count = kernel.Plan(space.Tracks[track], prices, chain, out profit);
        return profit > least ? ColumnOf(space, track, chain.AsSpan(0, count)) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Column ColumnOf(SearchSpace space, int index, ReadOnlySpan<Placement> observations)
    {
        var track = space.Tracks[index];
        rows.Clear();
        rows.Add(Cells.Length + index);
        foreach (var observation in observations)
        {
            for (var cell = 0; cell < track.Rules.Occupancy[observation.Mode]; cell++)
            {
                // A tail may reach into the slots of a pin, which are not for sale.
                if (Rows[track.Cell(observation) + cell] is >= 0 and var row)
                {
                    rows.Add(row);
                }
            }
        }

        Array.ForEach(track.Rows, row => weights[row] = 0);
        track.AddWeights(observations, 1, weights);
        return new Column([.. rows], [])
        {
            Weighted = [.. track.Rows.Where(row => weights[row] != 0).Select(row => (row, Signs[row] * weights[row]))],
            Track = index,
            Chain = [.. observations],
            Gain = track.GainOf(observations),
        };
    }

    /// <summary>The route that earns most; null without setups, where every cell is sold.</summary>
    public Column? BestRoute(double[] prices, out double earnings)
    {
        earnings = supply.Plan(prices);
        return HasRoute
            ? new Column([Supplies.Length - 1],
                [.. Enumerable.Range(0, Cells.Length).Where(row => supply.Sold[Cells[row]] > 0)])
            : null;
    }
}
