using GeoCape.Core.Model;

namespace GeoCape.Core.Tests.Forecast;

public sealed class InstanceBuilderTests
{
    private readonly ForecastFiles files = new();

    [Fact]
    public void A_reading_holds_until_the_next_and_cover_at_the_maximum_is_observable()
    {
        Assert.Equal(ForecastFiles.Windows, files.Build().Scenes[0].Windows);
        Assert.Empty(files.Warnings);
    }

    [Fact]
    public void Time_before_the_first_reading_and_a_step_after_the_last_is_unobservable_with_a_warning()
    {
        files.Settings = files.Settings with { Start = files.Settings.Start.AddHours(-1), Hours = 7 };

        Assert.Equal([new(2, 3), new(6, 9)], files.Build().Scenes[0].Windows);
        Assert.Contains("time without a reading is unobservable: 'Bahía'", Assert.Single(files.Warnings));
    }

    [Fact]
    public void A_slot_needs_the_sun_high_enough_at_its_start()
    {
        // On the equator at an equinox the sun climbs 15 degrees an hour, and noon at 90 W falls at 18:07.
        files.Scenes = "id,lat,lon\nislands,0,-90";
        files.Clouds = "scene,time,cover\nislands,2026-03-20T06:00Z,0\nislands,2026-03-21T06:00Z,0";
        files.Settings = files.Settings with { Start = new(2026, 3, 20, 6, 0, 0, default), Hours = 24, MaxZenith = 60 };

        Assert.Equal([new(17, 32)], files.Build().Scenes[0].Windows);
    }

    [Fact]
    public void A_scene_beyond_the_view_angle_has_no_window()
    {
        files.Settings = files.Settings with { SatelliteLon = -160 };

        Assert.Empty(files.Build().Scenes[0].Windows);
        Assert.Contains("--max-view-angle", Assert.Single(files.Warnings));
    }

    [Fact]
    public void The_minimum_separation_rounds_up_and_the_maximum_down()
    {
        files.Settings = files.Settings with { SlotSeconds = 157 };

        Assert.Equal(new GainRule(23, 45, 1, 0.6), files.Build().Gain);
    }

    [Fact]
    public void A_scene_may_have_its_own_gain_duration_and_group()
    {
        files.Scenes = """
            id,lat,lon,Min separation (min),valueAtMax,duration,group
            Bahía,27.5,-95.5,20,2,31m,gulf
            lake,42,-82,,,,
            """;

        var scenes = files.Build().Scenes;

        Assert.Equal((new GainRule(1, 4, 1, 2), 2, "gulf"), (scenes[0].Gain, scenes[0].Duration, scenes[0].Group));
        Assert.Equal((null, 1, null), (scenes[1].Gain, scenes[1].Duration, scenes[1].Group));
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1500, 2)]
    [InlineData(5100, 0)]
    public void A_slew_rate_makes_setups_from_the_widest_turn_between_groups(int allowanceSeconds, int slots)
    {
        // From orbit, 30 degrees along the equator is a turn of atan(sin 30 / (6.611 - cos 30)) = 4.974 degrees.
        files.Scenes = "id,lat,lon,group\nbelow,0,-95,\nnear,0,-94,east\nfar,0,-65,east";
        files.Settings =
            files.Settings with { SlewRate = 0.001, SlewAllowance = TimeSpan.FromSeconds(allowanceSeconds) };

        Assert.Equal(slots > 0 ? [new("below", "east", slots), new("east", "below", slots)] : [], files.Build().Setups);
    }

    [Fact]
    public void A_misspelt_column_and_a_misspelt_scene_are_pointed_out()
    {
        files.Scenes = "id,lat,lon,duraton\nBahia,27.5,-95.5,2h";

        files.Build();

        Assert.Contains(
            files.Warnings, warning => warning.EndsWith("did you mean 'duration'?", StringComparison.Ordinal));
        Assert.Contains(files.Warnings, warning => warning.EndsWith("did you mean 'Bahia'?", StringComparison.Ordinal));
    }

    [Fact]
    public void Groups_that_differ_only_in_case_are_pointed_out()
    {
        files.Scenes = "id,lat,lon,group\na,27,-95,gulf\nb,28,-95,Gulf";

        files.Build();

        Assert.Contains(files.Warnings, warning => warning.Contains("'gulf' and 'Gulf'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("id,lat,lon\n,deg,deg", "line 2: id is empty; if this row holds units or notes, remove it")]
    [InlineData("id,lat,lon,valueAtMin\na,1,2,\"1,250\"", "may be thousands or a decimal")]
    [InlineData("id,lat\na,1", "no column is headed 'lon'")]
    [InlineData("id,lat,lon\na,1,2\na,3,4", "line 3: id 'a' is a duplicate scene id; it is on line 2 too")]
    [InlineData("id,lat,lon\na,-95.5,27.5", "line 2: lat '-95.5' is not a number of degrees")]
    [InlineData("id,lat,lon\na,27,5,-95,5", "line 2: the row has 5 fields and the header 3")]
    [InlineData("id,lat,lon\n\"a,1,2\nb,3,4\n", "line 2: a quotation mark opens here")]
    [InlineData("id,lat,lon,duration\na,1,2,3", "has no unit; write 3m or 3 slots, or give --time-unit")]
    [InlineData("id,lat,lon,maxSeparation\na,1,2,59m", "line 2: the maximum separation rounds down to 1 slots")]
    public void A_bad_scene_is_refused_with_its_line(string scenes, string cause)
    {
        files.Scenes = scenes;

        Assert.Contains(cause, files.Refusal());
    }
}
