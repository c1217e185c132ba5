namespace GeoCape.Readers.Sampling;

/// <summary>Where a forecast's values lie.</summary>
internal interface IGrid
{
    /// <summary>Of a grid whose values or positions must all be held at once.</summary>
    const int MostPoints = 30_000_000;

    /// <summary>The place among the values of the cell that a point lies in; -1 outside the grid.</summary>
    int CellAt(double lat, double lon);

    /// <summary>
    /// The parallels between two latitudes at which the cell changes; null where cells are not so bounded.
    /// </summary>
    IEnumerable<double>? LatEdges(double south, double north) => null;

    /// <summary>The same for meridians.</summary>
    IEnumerable<double>? LonEdges(double west, double east) => null;
}
