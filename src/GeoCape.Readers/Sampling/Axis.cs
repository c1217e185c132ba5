namespace GeoCape.Readers.Sampling;

/// <summary>Two or more cells in a line, in any order.</summary>
internal sealed class Axis
{
    /// <summary>Coordinates in single precision must not leave a seam in a global grid.</summary>
    private const double Slack = 1e-4;

    private readonly double[] centres;
    private readonly int[] places;
    private readonly bool hasEnds;

    /// <param name="values">The cells' coordinates.</param>
    /// <param name="ends">The two ends of each cell, where they may not lie halfway between those.</param>
    public Axis(double[] values, double[]? ends = null)
    {
        (centres, places) = ([.. values], [.. Enumerable.Range(0, values.Length)]);
        Array.Sort(centres, places);
        Edges =
        [
            centres[0] - ((centres[1] - centres[0]) / 2) - Slack,
            .. centres.Zip(centres.Skip(1), (one, next) => (one + next) / 2),
            centres[^1] + ((centres[^1] - centres[^2]) / 2) + Slack,
        ];
        var cells = ends?.Chunk(2).Select(pair => (Low: pair.Min(), High: pair.Max())).ToList();
        hasEnds = cells is not null && places.All(at => cells[at].Low <= values[at] && values[at] <= cells[at].High)
            && places.Zip(places.Skip(1))
                .All(pair => Math.Abs(cells[pair.First].High - cells[pair.Second].Low) < Slack);
        Edges = hasEnds ? [.. places.Select(at => cells![at].Low), cells![places[^1]].High + Slack] : Edges;
    }

    public double[] Edges { get; }

    public int Find(double value)
    {
        var cell = After(value) - 1;
        if (cell < 0 || cell >= centres.Length)
        {
            return -1;
        }

        // A cell beside a stretch that was cut out of the axis does not reach across it.
        var nearestEdge = Math.Min(centres[cell] - Edges[cell], Edges[cell + 1] - centres[cell]);
        return hasEnds || Math.Abs(value - centres[cell]) <= 4 * nearestEdge ? places[cell] : -1;
    }

    public ArraySegment<double> Between(double low, double high) =>
        new(Edges, After(low), Math.Max(0, After(high) - After(low)));

    private int After(double value) => Array.BinarySearch(Edges, value) is var at && at >= 0 ? at + 1 : ~at;
}
