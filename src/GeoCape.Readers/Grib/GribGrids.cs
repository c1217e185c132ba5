using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Grib;

/// <summary>
/// Finds where a message's values lie. Rows and columns are placed here, from the numbers that define them, since
/// versions of ecCodes misplace southern cones and disregard most orders of scanning.
/// </summary>
internal sealed class GribGrids
{
    private readonly Decoder message;
    private readonly long columns, rows;
    private readonly bool byColumn, turns;

    /// <summary>1 where the values run eastwards or northwards, and else -1.</summary>
    private readonly int east, north;

    private GribGrids(Decoder message)
    {
        this.message = message;
        (columns, rows) = (message.Whole("Ni") ?? 0, message.Whole("Nj") ?? 0);
        (byColumn, turns) = (Is("jPointsAreConsecutive"), Is("alternativeRowScanning"));
        (east, north) = (Is("iScansNegatively") ? -1 : 1, Is("jScansPositively") ? 1 : -1);
    }

    private (double Lat, double Lon) First =>
        (Degrees("latitudeOfFirstGridPoint"), Degrees("longitudeOfFirstGridPoint"));

    /// <exception cref="InvalidDataException">The grid contradicts itself.</exception>
    /// <exception cref="NotSupportedException">It is of a kind that is not read.</exception>
    public static IGrid Of(Decoder message, double reachKm) => new GribGrids(message).Make(reachKm);

    private static double[] Even(double first, double step, long count) =>
        [.. Enumerable.Range(0, (int)count).Select(index => first + (step * index))];

    private IGrid Make(double reachKm)
    {
        var (type, count) = (message.Text("gridType"), message.Whole("numberOfPoints") ?? 0);
        if (count is < 1 or > IGrid.MostPoints)
        {
            throw new NotSupportedException($"its grid has {count:N0} points, and the limit is {IGrid.MostPoints:N0}");
        }

        if (message.Whole("scanningMode") % 16 > 0
            || (type is "rotated_ll" or "rotated_gg" && message.Number("angleOfRotationInDegrees") is not (0 or null))
            || (type is "mercator" or "space_view" && message.Whole("orientationOfTheGrid") > 0))
        {
            throw new NotSupportedException($"its {type} grid is staggered or turned; regrid it");
        }

        return (columns > 1 && rows > 1 && columns * rows == count ? type : null) switch
        {
            // Gaussian latitudes differ from even ones by under 2% of a row.
            "regular_ll" or "regular_gg" => Plain(),
            "rotated_ll" or "rotated_gg" => new ProjectedGrid(
                Projections.Rotated(-Degrees("latitudeOfSouthernPole"), Degrees("longitudeOfSouthernPole") + 180),
                Plain().CellAt),
            "lambert" => Flat(Earth().Lambert(Degrees("Latin1"), Degrees("Latin2"), Degrees("Latin1"), Degrees("LoV"))),
            "polar_stereographic" => Flat(Earth().Stereographic(
                Math.CopySign(Degrees("LaD"), Is("southPoleOnProjectionPlane") ? -1 : 1),
                Degrees("orientationOfTheGrid"))),
            "mercator" => Flat(Earth().Mercator(Degrees("LaD"), First.Lon + (east * Width() / 2))),
            "lambert_azimuthal_equal_area" =>
                Flat(Earth().EqualArea(Degrees("standardParallel"), Degrees("centralLongitude"))),
            "space_view" => SpaceView(),
            _ => Listed(type, (int)count, reachKm),
        };
    }

    private LatLonGrid Plain() => new(
        Even(First.Lat, (Degrees("latitudeOfLastGridPoint") - First.Lat) / (rows - 1), rows),
        Even(First.Lon, east * Width() / (columns - 1), columns),
        CellOf);

    private double Width() =>
        ((east * (Degrees("longitudeOfLastGridPoint") - First.Lon) % 360) + 360) % 360 is > 0 and var width
            ? width
            : 360;

    private ProjectedGrid Flat(Projection projection) =>
        projection(First.Lat, First.Lon) is var (x, y) && double.IsFinite(x + y)
            ? ProjectedGrid.Flat(
                projection,
                Even(y, north * Positive("DyInMetres"), rows),
                Even(x, east * Positive("DxInMetres"), columns),
                CellOf)
            : throw new InvalidDataException("its projection does not show its first point");

    /// <summary>The grid gives the Earth's apparent diameter in cells, and the cell beneath the satellite.</summary>
    private ProjectedGrid SpaceView()
    {
        var ((major, minor), distance) = (Radii(), Positive("Nr") / 1e6);
        if (distance is <= 1 or > 100 || Degrees("latitudeOfSubSatellitePoint") != 0)
        {
            throw new NotSupportedException("its view from space is not a geostationary satellite's");
        }

        var height = (distance - 1) * major;
        var across = 2 * Math.Asin(1 / distance) * height;
        var (dx, dy) = (east * across / Positive("dx"), north * across * (minor / major) / Positive("dy"));
        return ProjectedGrid.Flat(
            Earth().Geostationary(height, Degrees("longitudeOfSubSatellitePoint"), sweepsX: false),
            Even(dy * Offset("Y"), dy, rows),
            Even(dx * Offset("X"), dx, columns),
            CellOf);

        double Offset(string axis) => (message.Whole($"{axis}o") ?? 0) - ((message.Whole($"{axis}p") ?? 0) / 1000.0);
    }

    /// <summary>Reduced grids and single lines, which ecCodes lists rightly in their usual order.</summary>
    private IGrid Listed(string? type, int count, double reachKm)
    {
        if (type is not ("reduced_gg" or "reduced_ll" or "regular_ll" or "healpix") && count > 1)
        {
            throw new NotSupportedException(type is "unstructured_grid" or "sh"
                ? $"its grid ({type}) holds no positions; fetch a regular-lat-lon product"
                : $"its kind of grid ({type}) is not read; regrid it");
        }

        var (lats, lons) = (message.Numbers("latitudes"), message.Numbers("longitudes"));
        if (lats.Length != count || lons.Length != count)
        {
            throw new InvalidDataException("its grid has another number of points than it states");
        }

        if (type is "reduced_gg" or "reduced_ll" && (east < 0 || byColumn || turns
            || Math.Abs(lats[0] - First.Lat) + Math.Abs(lats[^1] - Degrees("latitudeOfLastGridPoint")) > 0.02))
        {
            throw new NotSupportedException(
                $"ecCodes misplaces a {type} grid that is scanned in this order; regrid it");
        }

        return count == 1 ? new Stations(lats, lons, reachKm) : new CurvedGrid(lats, lons, 0);
    }

    /// <summary>Every other line may run backwards.</summary>
    private int CellOf(int row, int column)
    {
        var (line, place, length) = byColumn ? (column, row, (int)rows) : (row, column, (int)columns);
        return (line * length) + (turns && int.IsOddInteger(line) ? length - 1 - place : place);
    }

    private Projections Earth() => Radii() is var (major, minor) && minor <= major
        ? new Projections(major, minor)
        : throw new InvalidDataException("its Earth is longer than it is wide");

    /// <summary>Some producers give kilometres for metres, and some the reverse.</summary>
    private (double Major, double Minor) Radii()
    {
        return Is("earthIsOblate")
            ? (Metres("earthMajorAxisInMetres"), Metres("earthMinorAxisInMetres"))
            : (Metres("radius"), Metres("radius"));

        double Metres(string key) => Positive(key) switch
        {
            > 6e3 and < 7e3 and var radius => radius * 1000,
            > 6e6 and < 7e6 and var radius => radius,
            > 6e9 and < 7e9 and var radius => radius / 1000,
            _ => throw new InvalidDataException("its Earth has no likely radius"),
        };
    }

    private bool Is(string flag) => message.Whole(flag) == 1;

    private double Positive(string key) =>
        message.Number(key) is > 0 and var number ? number : throw new InvalidDataException($"its grid has no {key}");

    private double Degrees(string key) => message.Number($"{key}InDegrees") is >= -720 and <= 720 and var degrees
        ? degrees
        : throw new InvalidDataException($"its grid's {key} is not on the globe");
}
