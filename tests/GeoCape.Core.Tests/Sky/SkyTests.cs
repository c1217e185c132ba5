using System.Globalization;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Tests.Sky;

public sealed class SkyTests
{
    /// <summary>
    /// Reda and Andreas, Solar Position Algorithm (NREL/TP-560-34302): the example at Golden, Colorado.
    /// </summary>
    [Fact]
    public void The_zenith_angle_matches_the_NREL_example()
    {
        // The published angle includes refraction, which is about a minute of arc at this height.
        const double Published = 50.11162, Refraction = 0.016;

        var zenith = Sun.ZenithDegrees(Time("2003-10-17T12:30:30-07:00"), 39.742476, -105.1786);

        Assert.Equal(Published + Refraction, zenith, 0.01);
    }

    /// <summary>
    /// Meeus, Astronomical Algorithms: the sun's declination and the equation of time on 13 October 1992.
    /// </summary>
    [Fact]
    public void The_point_under_the_sun_matches_Meeus()
    {
        var (lat, lon) = Sun.Overhead(Time("1992-10-13T00:00:00Z"));

        Assert.Equal(-7.78507, lat, 0.01);

        // The true sun is 13 min 42.6 s ahead of the mean sun, which is over longitude 180 at midnight.
        Assert.Equal(180 - ((13 + (42.6 / 60)) / 4), lon, 0.01);
    }

    [Theory]
    [InlineData("2025-03-20T09:01:00Z", 0)]
    [InlineData("2025-06-21T02:42:00Z", 23.436)]
    [InlineData("2025-09-22T18:19:00Z", 0)]
    [InlineData("2025-12-21T15:03:00Z", -23.436)]
    public void The_sun_is_over_the_equator_at_equinoxes_and_a_tropic_at_solstices(string time, double lat) =>
        Assert.Equal(lat, Sun.Overhead(Time(time)).Lat, 0.01);

    [Theory]
    [InlineData(0, -95, 0)]
    [InlineData(45, -95, 51.83)]
    [InlineData(0, -50, 51.83)]
    [InlineData(0, 220, 51.83)]
    [InlineData(81.3, -95, 90)]
    public void The_view_angle_grows_from_straight_below_the_satellite_to_the_limb(
        double lat, double lon, double angle) =>
        Assert.Equal(angle, Satellite.ViewAngleDegrees(-95, lat, lon), 0.02);

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
