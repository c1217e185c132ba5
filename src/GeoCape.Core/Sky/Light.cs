namespace GeoCape.Core.Sky;

/// <summary>The way of sunlight down to a place and up to the satellite. Angles are in degrees.</summary>
internal static class Light
{
    /// <summary>
    /// The length of both paths through a flat atmosphere, in its thicknesses: 2 with the sun and the satellite
    /// overhead, and infinite with either on or below the horizon.
    /// </summary>
    public static double AirMass(double sunZenith, double viewZenith) => Math.Max(sunZenith, viewZenith) < 90
        ? (1 / double.CosPi(sunZenith / 180)) + (1 / double.CosPi(viewZenith / 180))
        : double.PositiveInfinity;

    /// <summary>The angle between the way to the satellite and the sun's ray as a flat sea reflects it.</summary>
    public static double GlintDegrees((double Lat, double Lon) sunOverhead, double satelliteLon, double lat, double lon)
    {
        var (sun, up) = (Globe.Direction(sunOverhead.Lat, sunOverhead.Lon), Globe.Direction(lat, lon));
        var twice = 2 * ((sun.X * up.X) + (sun.Y * up.Y) + (sun.Z * up.Z));
        return Globe.DegreesBetween(
            ((twice * up.X) - sun.X, (twice * up.Y) - sun.Y, (twice * up.Z) - sun.Z),
            Satellite.LineOfSight(satelliteLon, lat, lon));
    }
}
