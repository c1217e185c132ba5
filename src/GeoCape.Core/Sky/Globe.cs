using static System.Double;

namespace GeoCape.Core.Sky;

/// <summary>Geometry on a spherical Earth.</summary>
internal static class Globe
{
    public const double RadiusKm = 6378.137;

    /// <summary>The angle between two places, seen from the Earth's centre.</summary>
    public static double DegreesBetween((double Lat, double Lon) first, (double Lat, double Lon) second) =>
        DegreesBetween(Direction(first.Lat, first.Lon), Direction(second.Lat, second.Lon));

    /// <summary>The angle between two vectors of any length.</summary>
    public static double DegreesBetween((double X, double Y, double Z) a, (double X, double Y, double Z) b)
    {
        var (x, y, z) = ((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));
        var dot = (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);
        return RadiansToDegrees(Math.Atan2(Math.Sqrt((x * x) + (y * y) + (z * z)), dot));
    }

    /// <summary>The unit vector from the Earth's centre to a place.</summary>
    public static (double X, double Y, double Z) Direction(double lat, double lon)
    {
        var (north, east) = (Math.SinCos(DegreesToRadians(lat)), Math.SinCos(DegreesToRadians(lon)));
        return (north.Cos * east.Cos, north.Cos * east.Sin, north.Sin);
    }
}
