using System.Numerics;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Pricing;

/// <summary>The sellers' side of the bound: each instrument's best route, and each other row's whole limit.</summary>
internal sealed class Supply
{
    private readonly SearchSpace space;
    private readonly Route[] routes;

    public Supply(SearchSpace space)
    {
        var timeline = space.Timeline;
        this.space = space;
        routes =
        [
            .. Enumerable.Range(0, timeline.Groups).GroupBy(timeline.InstrumentOf)
                .Select(groups => new Route(timeline, groups.First(), groups.Count())),
        ];
        Sold = new float[timeline.Cells];
        Sold.AsSpan(0, timeline.SlotCells).Fill(1);
    }

    /// <summary>By cell: 1 for a slot that the latest routes sell, else 0.</summary>
    public float[] Sold { get; }

    /// <summary>The most that they can be paid at some prices by cell, none of them negative.</summary>
    public double Plan<T>(T[] prices)
        where T : struct, INumberBase<T>
    {
        var earnings = 0.0;
        foreach (var route in routes)
        {
            earnings += route.Plan(prices, Sold);
        }

        for (var row = 0; row < space.Limits.Length; row++)
        {
            earnings += space.Limits[row] * double.CreateTruncating(prices[space.Timeline.SlotCells + row]);
        }

        return earnings;
    }
}
