using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Simplex;

/// <summary>
/// The rows of a space's programme over chains, and the best columns at some prices. There is a row for each cell that
/// an observation can use, then one for each track, and with setups one for the route.
/// </summary>
internal sealed class Market
{
    private readonly int[] rowOf;
    private readonly GradedKernel<double> kernel;
    private readonly Route route;
    private readonly Placement[] chain;
    private readonly List<int> rows = [];

    /// <summary>Serves a space, and all that are narrowed from it.</summary>
    public Market(SearchSpace space)
    {
        (Cells, rowOf) = (UsableCells(space), new int[space.Timeline.Cells]);
        Array.Fill(rowOf, -1);
        for (var row = 0; row < Cells.Length; row++)
        {
            rowOf[Cells[row]] = row;
        }

        (kernel, route, HasRoute) = (new(space.Tracks), new Route(space.Timeline), space.Timeline.Groups > 1);
        chain = new Placement[space.Tracks.Select(track => track.Capacity).DefaultIfEmpty().Max()];
        Supplies = [.. Cells.Select(_ => HasRoute ? 0.0 : 1),
            .. Enumerable.Repeat(1.0, space.Tracks.Length + (HasRoute ? 1 : 0))];
    }

    /// <summary>By row.</summary>
    public int[] Cells { get; }

    public double[] Supplies { get; }

    public bool HasRoute { get; }

    public static int[] UsableCells(SearchSpace space)
    {
        var all = new float[space.Timeline.Cells];
        Array.Fill(all, 1);
        var usable = space.Usable(all);
        return [.. Enumerable.Range(0, usable.Length).Where(cell => usable[cell] > 0)];
    }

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
        Interruption.Poll();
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
                if (rowOf[track.Row + observation.Slot + cell] is >= 0 and var row)
                {
                    rows.Add(row);
                }
            }
        }

        return new Column([.. rows], [])
        {
            Track = index,
            Chain = [.. observations],
            Gain = track.GainOf(observations),
        };
    }

    /// <summary>The route that earns most; null without setups, where every cell is sold.</summary>
    public Column? BestRoute(double[] prices, out double earnings)
    {
        earnings = route.Plan(prices);
        return HasRoute
            ? new Column([Supplies.Length - 1],
                [.. Enumerable.Range(0, Cells.Length).Where(row => route.Supply[Cells[row]] > 0)])
            : null;
    }
}
