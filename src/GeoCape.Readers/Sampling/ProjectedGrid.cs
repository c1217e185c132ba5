namespace GeoCape.Readers.Sampling;

/// <summary>Rows and columns on a map's plane.</summary>
internal sealed class ProjectedGrid(Projection projection, Func<double, double, int> cellAt) : IGrid
{
    /// <param name="projection">Gives x and y in the unit of the axes.</param>
    /// <param name="ys">Of the rows, two or more.</param>
    /// <param name="xs">Of the columns, two or more.</param>
    /// <param name="cellOf">The place among the values of a row and a column.</param>
    public static ProjectedGrid Flat(Projection projection, double[] ys, double[] xs, Func<int, int, int> cellOf)
    {
        var (rows, columns) = (new Axis(ys), new Axis(xs));
        return new(projection, (y, x) =>
            (rows.Find(y), columns.Find(x)) is (var row and >= 0, var column and >= 0) ? cellOf(row, column) : -1);
    }

    public int CellAt(double lat, double lon) => projection(lat, lon) is var (x, y) ? cellAt(y, x) : -1;
}
