using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Grib;

/// <summary>Finds where a message's values lie.</summary>
internal static class GribGrids
{
    private const int MostPoints = Child.DecoderProgram.MostPoints;

    /// <exception cref="InvalidDataException">The grid contradicts itself.</exception>
    /// <exception cref="NotSupportedException">It is of a kind that is not read.</exception>
    public static IGrid Of(Decoder message, double reachKm)
    {
        var (type, count) = (message.Text("gridType"), message.Whole("numberOfPoints") ?? 0);
        var (columns, rows) =
            (message.Whole("Ni") ?? message.Whole("Nx") ?? 0, message.Whole("Nj") ?? message.Whole("Ny") ?? 0);
        var hasRows = columns > 1 && rows > 1 && columns * rows == count;
        if (count is < 1 or > MostPoints)
        {
            throw new NotSupportedException($"its grid has {count:N0} points, and the limit is {MostPoints:N0}");
        }

        if (type is "unstructured_grid" or "sh")
        {
            throw new NotSupportedException($"its grid ({type}) holds no positions; fetch a regular-lat-lon product");
        }

        var (westwards, byColumn) =
            (message.Whole("iScansNegatively") == 1, message.Whole("jPointsAreConsecutive") == 1);
        var (line, turns) = ((int)(byColumn ? rows : columns), message.Whole("alternativeRowScanning") == 1);
        if (type == "regular_ll" && hasRows)
        {
            var (west, east) = (Degrees("longitudeOfFirst"), Degrees("longitudeOfLast"));
            var width = (((westwards ? west - east : east - west) % 360) + 360) % 360;
            return new LatLonGrid(
                Even(Degrees("latitudeOfFirst"), Degrees("latitudeOfLast"), rows),
                Even(west, west + ((westwards ? -1 : 1) * (width > 0 ? width : 360)), columns),
                (row, column) => Stored(byColumn ? (column * line) + row : (row * line) + column));
        }

        // ecCodes lists a projection's points eastwards and northwards, whatever order the values have.
        if (type is "lambert" or "polar_stereographic" or "mercator"
            && (westwards || byColumn || message.Whole("jScansPositively") == 0))
        {
            throw new NotSupportedException($"its {type} grid is scanned in an unusual order; regrid it");
        }

        var (lats, lons) = (message.Numbers("latitudes"), message.Numbers("longitudes"));
        if (lats.Length != count || lons.Length != count)
        {
            throw new InvalidDataException("its grid has another number of points than it states");
        }

        if (turns && hasRows)
        {
            for (var start = line; start < count; start += 2 * line)
            {
                Array.Reverse(lats, start, line);
                Array.Reverse(lons, start, line);
            }
        }

        return count == 1
            ? new Stations(lats, lons, reachKm)
            : new CurvedGrid(lats, lons, hasRows && !turns ? line : 0);

        double Degrees(string corner) =>
            message.Numbers($"{corner}GridPointInDegrees") is [>= -720 and <= 720 and var only]
            ? only
            : throw new InvalidDataException("its grid has a corner that is not on the globe");

        // Every other row may run backwards.
        int Stored(int cell) => turns && int.IsOddInteger(cell / line) ? cell + line - 1 - (2 * (cell % line)) : cell;
    }

    private static double[] Even(double first, double last, long count) =>
        [.. Enumerable.Range(0, (int)count).Select(index => first + ((last - first) * index / (count - 1)))];
}
