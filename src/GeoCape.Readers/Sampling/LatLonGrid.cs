namespace GeoCape.Readers.Sampling;

/// <summary>Rows along parallels and columns along meridians, two or more of each, in any order.</summary>
/// <param name="lats">Of the rows.</param>
/// <param name="lons">Of the columns, which may cross 0° or 180°.</param>
/// <param name="cellOf">The place among the values of a row and a column.</param>
/// <param name="latEnds">The two ends of each row, where the file gives them.</param>
/// <param name="lonEnds">The same for the columns.</param>
internal sealed class LatLonGrid(
    double[] lats, double[] lons, Func<int, int, int> cellOf, double[]? latEnds = null, double[]? lonEnds = null)
    : IGrid
{
    private readonly Axis rows = new(lats, latEnds), columns = new(Unwrap(lons), lonEnds);

    /// <summary>The grid whose nodes these points are, as in a table of a model's output; else null.</summary>
    public static LatLonGrid? Through(IReadOnlyList<(double Lat, double Lon)> points)
    {
        var nodes = points.Select(point =>
            (point.Lat, Lon: Math.Round(points[0].Lon + Math.IEEERemainder(point.Lon - points[0].Lon, 360), 6)))
                .ToList();
        double[] lats = [.. nodes.Select(node => node.Lat).Distinct().Order()];
        double[] lons = [.. nodes.Select(node => node.Lon).Distinct().Order()];
        if ((long)lats.Length * lons.Length != points.Count || !IsEven(lats) || !IsEven(lons))
        {
            return null;
        }

        var cells = nodes.Index().DistinctBy(node => node.Item).ToDictionary(node => node.Item, node => node.Index);
        return new LatLonGrid(lats, lons, (row, column) => cells.GetValueOrDefault((lats[row], lons[column]), -1));

        // No model is coarser than this; four stations at the corners of a sea are no grid.
        static bool IsEven(double[] axis) => axis is [var first, var second, ..] && second - first <= 5
            && axis.Zip(axis.Skip(1)).All(pair => Math.Abs(((pair.Second - pair.First) / (second - first)) - 1) < 0.1);
    }

    public int CellAt(double lat, double lon) =>
        (rows.Find(lat), columns.Find(lon - (360 * Math.Floor((lon - columns.Edges[0]) / 360))))
            is (var row and >= 0, var column and >= 0)
            ? cellOf(row, column)
            : -1;

    public IEnumerable<double> LatEdges(double south, double north) => rows.Between(south, north);

    public IEnumerable<double> LonEdges(double west, double east) =>
        from turn in Enumerable.Range(-2, 5)
        from edge in columns.Between(west - (360 * turn), east - (360 * turn))
        select edge + (360 * turn);

    private static double[] Unwrap(double[] lons)
    {
        var near = lons[0];
        return Array.ConvertAll(lons, lon => near = lon + (360 * Math.Round((near - lon) / 360)));
    }
}
