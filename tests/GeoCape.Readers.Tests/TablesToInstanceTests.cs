using GeoCape.Core.Model;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests;

public sealed class TablesToInstanceTests
{
    private readonly TwoTables files = new();

    [Fact]
    public void A_reading_holds_until_the_next_and_cover_at_the_maximum_is_observable()
    {
        Assert.Equal(TwoTables.Windows, files.Build().Scenes[0].Windows);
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
    public void Every_unused_column_is_named_once_and_no_far_heading_is_suggested()
    {
        files.Scenes = "id,lat,lon,quality,depth\nBahía,27.5,-95.5,good,12";
        files.Clouds = files.Clouds.Replace("Bahía,2026-05-13T18", "elsewhere,2026-05-13T18");

        files.Build();

        Assert.Single(files.Warnings,
            warning => warning.EndsWith("'quality', 'depth' are ignored", StringComparison.Ordinal));
        Assert.DoesNotContain(files.Warnings, warning => warning.Contains("did you mean"));
    }

    [Theory]
    [InlineData("priority,earliest,latest", "5,2026-05-13T17:00Z,2026-05-13T18:30Z")]
    [InlineData("Weight,Not before,Not after", "5,17:00Z,18:30 UTC")]
    [InlineData("importance,start,end,time zone", "5,12 PM,1:30 pm,America/Chicago")]
    [InlineData("prio,earliest (EDT),latest (EDT)", "5,2026-05-13 13:00,14:30")]
    public void A_priority_multiplies_the_gain_and_times_cut_the_windows(string headings, string cells)
    {
        files.Scenes = $"id,lat,lon,{headings}\nBahía,27.5,-95.5,{cells}";

        var scene = files.Build().Scenes[0];

        Assert.Equal(new GainRule(2, 4, 5, 3), scene.Gain);
        Assert.Equal([new(4, 6)], scene.Windows);
        Assert.Empty(files.Warnings);
    }

    [Fact]
    public void A_last_date_includes_its_day()
    {
        files.Scenes = "id,lat,lon,earliest,latest\nBahía,27.5,-95.5,2026-05-13,2026-05-13";

        Assert.Equal(TwoTables.Windows, files.Build().Scenes[0].Windows);
    }

    [Theory]
    [InlineData("minVisits,maxVisits,visitValue")]
    [InlineData("Least visits,Most visits,Value per visit")]
    [InlineData("Min. visits per day,Max visits/day,Visit value")]
    [InlineData("min_obs,visits_max,visit value")]
    public void Visits_become_a_quota_a_most_and_a_value(string headings)
    {
        files.Scenes = $"id,lat,lon,{headings}\nBahía,27.5,-95.5,2,5,0.5";

        var scene = files.Build().Scenes[0];

        Assert.Equal((new Quota(2, 4.5), 5, 0.5), (scene.Quota, scene.MaxVisits, scene.VisitValue));
    }

    [Fact]
    public void Groups_that_differ_only_in_case_are_pointed_out()
    {
        files.Scenes = "id,lat,lon,group\na,27,-95,gulf\nb,28,-95,Gulf";

        files.Build();

        Assert.Contains(files.Warnings, warning => warning.Contains("'gulf' and 'Gulf'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("id,lat,lon\n,see,note", "line 2: id is empty; if this row holds units or notes, remove it")]
    [InlineData("id,lat,lon,valueAtMin\na,1,2,\"1,250\"", "may be thousands or a decimal")]
    [InlineData("id,lat\na,1", "no column is headed 'lon'")]
    [InlineData("id,lat,lon\na,1,2\na,3,4", "line 3: id 'a' is a duplicate scene id; it is on line 2 too")]
    [InlineData("id,lat,lon\na,-95.5,27.5", "line 2: lat '-95.5' is not a number of degrees")]
    [InlineData("id,lat,lon\na,27,5,-95,5", "line 2: the row has 5 fields and the header 3")]
    [InlineData("id,lat,lon\n\"a,1,2\nb,3,4\n", "line 2: a quotation mark opens here")]
    [InlineData("id,lat,lon,duration\na,1,2,3", "has no unit; write 3m or 3 slots, or give --time-unit")]
    [InlineData("id,lat,lon,maxSeparation\na,1,2,59m", "line 2: the maximum separation rounds down to 1 slots")]
    [InlineData("id,lat,lon,minVisits,maxVisits\na,1,2,3,2", "line 2: minVisits '3' is above maxVisits, 2")]
    [InlineData("id,lat,lon,maxVisits\na,1,2,2.5", "line 2: maxVisits '2.5' is not a whole number")]
    [InlineData("id,lat,lon,priority\na,1,2,-1", "line 2: priority '-1' is not a number of 0 or more")]
    [InlineData("id,lat,lon,earliest,latest\na,1,2,2026-05-14,2026-05-12", "is before the earliest time")]
    public void A_bad_scene_is_refused_with_its_line(string scenes, string cause)
    {
        files.Scenes = scenes;

        Assert.Contains(cause, files.Refusal());
    }
}
