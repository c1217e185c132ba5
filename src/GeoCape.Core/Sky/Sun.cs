using static System.Double;

namespace GeoCape.Core.Sky;

/// <summary>Where the sun stands, from its mean orbital elements: within about 0.01° between 1950 and 2050.</summary>
internal static class Sun
{
    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    /// <summary>The angle between the sun and straight up, without refraction. Longitudes are positive east.</summary>
    public static double ZenithDegrees(DateTimeOffset time, double lat, double lon) =>
        ZenithDegrees(Overhead(time), lat, lon);

    /// <summary>The same from the point that has the sun overhead, which all scenes share at one time.</summary>
    public static double ZenithDegrees((double Lat, double Lon) overhead, double lat, double lon) =>
        Globe.DegreesBetween(overhead, (lat, lon));

    /// <summary>The point on Earth that has the sun straight above it. Its latitude is the sun's declination.</summary>
    public static (double Lat, double Lon) Overhead(DateTimeOffset time)
    {
        var days = (time - Epoch).TotalDays;
        var anomaly = DegreesToRadians(357.528 + (0.9856003 * days));
        var ecliptic = DegreesToRadians(
            280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly)));
        var obliquity = DegreesToRadians(23.439 - (0.0000004 * days));
        var rightAscension = Math.Atan2(Math.Cos(obliquity) * Math.Sin(ecliptic), Math.Cos(ecliptic));
        var siderealTime = 280.46061837 + (360.98564736629 * days);
        return (
            RadiansToDegrees(Math.Asin(Math.Sin(obliquity) * Math.Sin(ecliptic))),
            Math.IEEERemainder(RadiansToDegrees(rightAscension) - siderealTime, 360));
    }
}
