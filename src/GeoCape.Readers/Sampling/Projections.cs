using static System.Math;

namespace GeoCape.Readers.Sampling;

/// <summary>Puts a place on a map's plane; NaN where the map does not show it.</summary>
internal delegate (double X, double Y) Projection(double lat, double lon);

/// <summary>
/// The projections of weather grids on one ellipsoid, from degrees to metres, by the formulas of Snyder's "Map
/// Projections: A Working Manual". Only this direction is needed, as sites are put on the grid and not cells on the
/// globe.
/// </summary>
/// <param name="major">The equatorial radius.</param>
/// <param name="minor">The polar radius.</param>
internal sealed class Projections(double major, double minor)
{
    private readonly double e = Sqrt(1 - Pow(minor / major, 2));

    /// <summary>To degrees of rotated longitude and latitude, from the place of the rotated north pole.</summary>
    public static Projection Rotated(double poleLat, double poleLon, double turn = 0) => (lat, lon) =>
    {
        var (pole, north, east) = (SinCosOf(poleLat), SinCosOf(lat), SinCosOf(lon - poleLon));
        var x = Atan2(-north.Cos * east.Sin, (pole.Cos * north.Sin) - (pole.Sin * north.Cos * east.Cos));
        var y = Asin(Clamp((pole.Sin * north.Sin) + (pole.Cos * north.Cos * east.Cos), -1, 1));
        return (double.RadiansToDegrees(x) + turn, double.RadiansToDegrees(y));
    };

    public Projection Lambert(double first, double second, double originLat, double centralLon)
    {
        var cone = Abs(first - second) < 1e-9
            ? SinCosOf(first).Sin
            : Log(Parallel(first) / Parallel(second)) / Log(Polar(first) / Polar(second));
        var scale = major * Parallel(first) / (cone * Pow(Polar(first), cone));
        var origin = scale * Pow(Polar(originLat), cone);
        return (lat, lon) =>
        {
            var (radius, angle) = (scale * Pow(Polar(lat), cone), SinCosOf(cone * East(lon, centralLon)));
            return (radius * angle.Sin, origin - (radius * angle.Cos));
        };
    }

    /// <param name="trueLat">Where the scale is true; its sign chooses the pole.</param>
    /// <param name="centralLon">The meridian that runs along y.</param>
    /// <param name="factor">The scale there, in place of 1.</param>
    public Projection Stereographic(double trueLat, double centralLon, double factor = 1)
    {
        var scale = factor * major * (Abs(trueLat) < 90 - 1e-6
            ? Parallel(trueLat) / Polar(Abs(trueLat))
            : 2 / Sqrt(Pow(1 + e, 1 + e) * Pow(1 - e, 1 - e)));
        var side = trueLat < 0 ? -1 : 1;
        return (lat, lon) =>
        {
            var (radius, angle) = (scale * Polar(side * lat), SinCosOf(lon - centralLon));
            return (radius * angle.Sin, -side * radius * angle.Cos);
        };
    }

    public Projection Mercator(double trueLat, double centralLon, double factor = 1)
    {
        var scale = factor * major * Parallel(trueLat);
        return (lat, lon) => (scale * double.DegreesToRadians(East(lon, centralLon)), -scale * Log(Polar(lat)));
    }

    public Projection EqualArea(double originLat, double centralLon)
    {
        var (radius, origin) = (major * Sqrt(Area(90) / 2), Authalic(originLat));
        var stretch = Abs(originLat) < 90 - 1e-6 ? major * Parallel(originLat) / (radius * origin.Cos) : 1;
        return (lat, lon) =>
        {
            var (north, east) = (Authalic(lat), SinCosOf(lon - centralLon));
            var scale = radius * Sqrt(2 / (1 + (origin.Sin * north.Sin) + (origin.Cos * north.Cos * east.Cos)));
            return (
                scale * stretch * north.Cos * east.Sin,
                scale / stretch * ((origin.Cos * north.Sin) - (origin.Sin * north.Cos * east.Cos)));
        };

        (double Sin, double Cos) Authalic(double lat) => SinCos(Asin(Clamp(Area(lat) / Area(90), -1, 1)));
    }

    /// <summary>To a satellite's scan angles times its height above the ground.</summary>
    /// <param name="height">Above the equator.</param>
    /// <param name="centralLon">Of the satellite.</param>
    /// <param name="sweepsX">Whether it scans as GOES does, rather than as Meteosat and Himawari do.</param>
    public Projection Geostationary(double height, double centralLon, bool sweepsX) => (lat, lon) =>
    {
        var (north, east) = (SinCosOf(lat), SinCosOf(lon - centralLon));
        var ring = major * Parallel(lat);
        var (towards, y) = (ring * east.Cos, ring * east.Sin);
        var z = major * (1 - (e * e)) * north.Sin / Sqrt(1 - Pow(e * north.Sin, 2));
        var depth = major + height - towards;
        return depth * towards < (y * y) + Pow(z * major / minor, 2) ? (double.NaN, double.NaN)
            : sweepsX ? (height * Atan(y / double.Hypot(z, depth)), height * Atan(z / depth))
            : (height * Atan(y / depth), height * Atan(z / double.Hypot(y, depth)));
    };

    private static (double Sin, double Cos) SinCosOf(double degrees) => double.SinCosPi(degrees / 180);

    private static double East(double lon, double centralLon) => IEEERemainder(lon - centralLon, 360);

    /// <summary>The radius of a parallel, in equatorial radii: Snyder's m.</summary>
    private double Parallel(double lat) => SinCosOf(lat).Cos / Sqrt(1 - Pow(e * SinCosOf(lat).Sin, 2));

    /// <summary>The conformal distance from the north pole: Snyder's t.</summary>
    private double Polar(double lat) => Abs(double.TanPi((90 - lat) / 360)) * Exp(e * Atanh(e * SinCosOf(lat).Sin));

    /// <summary>Measures the area between the equator and a parallel: Snyder's q.</summary>
    private double Area(double lat) => SinCosOf(lat).Sin is var sin && e == 0
        ? 2 * sin
        : (1 - (e * e)) * ((sin / (1 - Pow(e * sin, 2))) + (Atanh(e * sin) / e));
}
