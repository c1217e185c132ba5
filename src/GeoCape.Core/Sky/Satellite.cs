namespace GeoCape.Core.Sky;

/// <summary>What a geostationary satellite sees. Longitudes are positive east.</summary>
internal static class Satellite
{
    public const double DefaultLongitude = -95;
    public const double DefaultMaxViewAngle = 67;

    private const double OrbitInEarthRadii = 42_164.17 / Globe.RadiusKm;

    /// <summary>The angle between the satellite and straight up at a place; above 90° it is out of sight.</summary>
    public static double ViewAngleDegrees(double satelliteLon, double lat, double lon) =>
        Globe.DegreesBetween(Globe.Direction(lat, lon), LineOfSight(satelliteLon, lat, lon));

    /// <summary>The vector from a place to the satellite, in Earth radii.</summary>
    public static (double X, double Y, double Z) LineOfSight(double satelliteLon, double lat, double lon)
    {
        var (satellite, place) = (Globe.Direction(0, satelliteLon), Globe.Direction(lat, lon));
        return ((OrbitInEarthRadii * satellite.X) - place.X, (OrbitInEarthRadii * satellite.Y) - place.Y, -place.Z);
    }
}
