using GeoCape.Core.Forecast;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;

namespace GeoCape.Core.Tests.Forecast;

/// <summary>
/// Below the satellite at an equinox, where the sun is overhead at 18:07 and moves 15 degrees an hour.
/// </summary>
public sealed class InstanceBuilderTests
{
    private static readonly Site Below = new("below", 0, -90);

    private static readonly BuildSettings Afternoon = new()
    {
        Start = new(2026, 3, 20, 18, 7, 0, TimeSpan.Zero),
        Hours = 5,
        SlotSeconds = 3600,
        SatelliteLon = -90,
        MaxCloud = BuildSettings.GradedMaxCloud,
    };

    [Fact]
    public void With_no_grading_there_is_no_quality() => Assert.Empty(Build(Afternoon, 0.3).Scenes[0].Quality);

    [Fact]
    public void Cloud_grades_a_slot_by_its_clear_share_to_the_nearest_step()
    {
        var scene = Build(Afternoon with { GradesCloud = true }, 0.02, 0.31, 0.29, 1, 0.675).Scenes[0];

        Assert.Equal([new(1, 2, 0.7), new(3, 3, 0), new(4, 4, 0.35)], scene.Quality);
        Assert.Equal([new(0, 2), new(4, 4)], scene.Windows);
    }

    [Fact]
    public void A_step_that_does_not_divide_one_leaves_a_clear_sky_at_one() => Assert.Equal(
        [new(1, 4, 0.6)], Build(Afternoon with { GradesCloud = true, QualityStep = 0.3 }, 0, 0.4).Scenes[0].Quality);

    /// <summary>With the sun 60 degrees down, the air mass is 2 + 1.</summary>
    [Fact]
    public void Air_mass_grades_a_slot_by_the_paths_of_the_sun_and_the_satellite()
    {
        var settings = Afternoon with { GradesAirMass = true, QualityStep = 0.01 };

        Assert.Equal([0.98, 0.93, 0.83, 0.67], Build(settings, 0.5).Scenes[0].Quality.Select(slot => slot.Quality));
        Assert.Equal(0.33, Build(settings with { GradesCloud = true }, 0.5).Scenes[0].Quality[^1].Quality);
    }

    /// <summary>Seen from overhead, the glint angle is the sun's zenith angle.</summary>
    [Fact]
    public void Slots_near_the_suns_reflection_are_left_out() =>
        Assert.Equal([new(3, 4)], Build(Afternoon with { MinGlintAngle = 40 }, 0).Scenes[0].Windows);

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0.001, 2)]
    public void Settling_adds_to_each_slew(double? rate, int slots)
    {
        // The turn is 4.974 degrees, and with the rate takes 83 minutes.
        var settings = Afternoon with
        {
            SlewRate = rate,
            SlewAllowance = TimeSpan.FromMinutes(30),
            SettlingTime = TimeSpan.FromMinutes(31),
        };
        var builder = new InstanceBuilder(settings, [Below, new("east", 0, -60)], Forecast(settings, 0));

        Assert.Equal([new("below", "east", slots), new("east", "below", slots)], builder.Build("day").Setups);
    }

    [Theory]
    [InlineData(20, 22, 2, 2)]
    [InlineData(20, 1, 2, 4)]
    [InlineData(20, null, 2, 4)]
    [InlineData(null, 21, 0, 1)]
    public void Daily_limits_hold_on_every_day_and_across_midnight(int? earliest, int? latest, int first, int last)
    {
        var site = Below with { Earliest = Daily(earliest), Latest = Daily(latest) };
        var builder = new InstanceBuilder(Afternoon, [site], Forecast(Afternoon, 0));

        Assert.Equal([new(first, last)], builder.Build("day", daysLater: 1).Scenes[0].Windows);

        static TimeLimit Daily(int? hour) =>
            hour is null ? null : new TimeLimit.Daily(TimeSpan.FromHours(hour.Value), TimeZoneInfo.Utc);
    }

    [Fact]
    public void The_past_keeps_its_grades_where_a_newer_forecast_begins_later()
    {
        var settings = Afternoon with { GradesCloud = true };
        var newer = Forecast(settings with { Start = settings.Start.AddHours(1) }, 0.2);
        var day = new InstanceBuilder(settings, [Below], newer).Build("day");

        var completed = PastQuality.Keep(day, Build(settings, 0.6), now: 2);

        Assert.Equal([new(0, 0, 0.4), new(1, 4, 0.8)], completed.Scenes[0].Quality);
    }

    /// <summary>Hourly for two days, with the last cover going on.</summary>
    private static CloudForecast Forecast(BuildSettings settings, params double[] covers) => new(
        "clouds",
        new Dictionary<string, CloudSeries>
        {
            [Below.Id] = new(Enumerable.Range(0, 48).Select(hour =>
                (settings.Start.AddHours(hour), (double?)covers[Math.Min(hour, covers.Length - 1)]))),
        });

    private static Instance Build(BuildSettings settings, params double[] covers) =>
        new InstanceBuilder(settings, [Below], Forecast(settings, covers)).Build("day");
}
