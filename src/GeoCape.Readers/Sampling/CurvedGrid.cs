namespace GeoCape.Readers.Sampling;

/// <summary>A grid that lists each cell's position: projected, rotated, reduced or unstructured.</summary>
/// <param name="lats">Of each cell.</param>
/// <param name="lons">As many.</param>
/// <param name="rowLength">The cells in a row; 0 where they do not lie in rows of one length.</param>
internal sealed class CurvedGrid(double[] lats, double[] lons, int rowLength) : IGrid
{
    private readonly PointTree tree = new(lats, lons);
    private readonly int count = lats.Length;
    private readonly Dictionary<int, double> reaches = [];

    public int CellAt(double lat, double lon)
    {
        var (cell, km) = tree.Nearest(lat, lon);
        return cell >= 0 && km <= (reaches.TryGetValue(cell, out var reach) ? reach : reaches[cell] = Reach(cell))
            ? cell
            : -1;
    }

    /// <summary>How far a cell's corner lies from its centre.</summary>
    private double Reach(int cell)
    {
        var across = rowLength < 2 || count < 2 * rowLength ? double.NaN : double.Hypot(
            tree.KmBetween(cell, cell % rowLength > 0 ? cell - 1 : cell + 1),
            tree.KmBetween(cell, cell >= rowLength ? cell - rowLength : cell + rowLength));
        return double.IsFinite(across) ? 0.51 * across : tree.KmToNeighbour(cell) is < 1000 and var step ? step : 0;
    }
}
