using GeoCape.Core.Forecast;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Collecting;

/// <summary>Several sources for one site.</summary>
public sealed class CombiningTests : IDisposable
{
    private readonly Desk desk = new();
    private int files;

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_farther_point_gives_the_times_that_the_nearest_lacks()
    {
        string[] rows = [Rows(37.6, 6, "12=0.1 13=0.2"), Rows(37.7, 6, "13=0.7 14=0.8 15=0.9")];

        Assert.Equal("0=0.1 1=0.2 2=0.8 3=0.9", desk.Series(Save(rows[0]), Save(rows[1])));
        Assert.Equal("0=0.1 1=0.2 2=0.8 3=0.9", desk.Series(Save(rows[0] + rows[1])));
    }

    [Theory]
    [InlineData(37.61, 6.1, "0=0.7 1=0.7")]
    [InlineData(37.9, 6.1, "0=0.1 1=0.1")]
    [InlineData(37.8, 11, "0=0.7 1=0.7")]
    public void A_newer_run_wins_unless_it_is_far_and_hardly_newer(double lat, double run, string series)
    {
        var (old, other) = (Save(Rows(37.6, 6, "12=0.1 13=0.1")), Save(Rows(lat, run, "12=0.7 13=0.7")));

        Assert.Equal(series, desk.Series(old, other));
        Assert.Equal(series, desk.Series(other, old));
        Assert.Contains($"nothing from {(series == "0=0.1 1=0.1" ? other : old)}", desk.Choice);
    }

    [Fact]
    public void A_newer_run_holds_over_its_own_longer_step() => Assert.Equal(
        "0=0.1 1=0.7 4=0.8 7=0.2 8=0.2",
        desk.Series(
            Save(Rows(37.6, 0, "12=0.1 13=0.1 14=0.1 15=0.1 16=0.1 17=0.1 18=0.1 19=0.2 20=0.2")),
            Save(Rows(37.6, 6, "13=0.7 16=0.8"))));

    [Fact]
    public void Runs_of_one_time_each_share_a_step() => Assert.Equal(
        "0=0.1 1=0.2 2=0.3",
        desk.Series(Save(Rows(37.6, 12, "12=0.1") + Rows(37.6, 13, "13=0.2") + Rows(37.6, 14, "14=0.3"))));

    [Fact]
    public void Files_that_disagree_are_refused_unless_they_are_members()
    {
        string[] paths = [.. ((string[])["0.1", "0.1", "0.7"]).Select(cover => Save(Rows(37.6, 6, $"12={cover}")))];
        Assert.Equal("0=0.1", desk.Series(paths[..2]));
        Assert.EndsWith("--ensemble averages them", desk.Refusal(paths));

        desk.Settings = desk.Settings with { IsEnsemble = true };
        Assert.Equal("0=0.3", desk.Series(paths));
        Assert.Contains("the mean of 3 members", desk.Choice);
    }

    [Fact]
    public void A_stated_run_outranks_an_unknown_one_with_a_warning()
    {
        var stated = Save(Rows(37.6, 6, "13=0.7 14=0.7"));

        Assert.Equal("0=0.1 1=0.7 2=0.7", desk.Series(stated, desk.Save("plain", Samples.Table)));
        Assert.Contains("does not say when it was made", Assert.Single(desk.Warnings));
    }

    [Theory]
    [InlineData("""
        {"latitude": 37.6, "longitude": -76.1, "hourly": {"time": ["2026-05-12T12:00Z"],
         "cloud_cover_icon_eps": [10], "cloud_cover_member01_icon_eps": [20], "cloud_cover_low_icon_eps": [0],
         "cloud_cover_ncep_gefs025": [40], "cloud_cover_member01_ncep_gefs025": [50]}}
        """)]
    [InlineData("latitude,longitude\n37.6,-76.1\n\n"
        + "time,cloud_cover (%),cloud_cover_low_member01 (%),cloud_cover_member01 (%)\n2026-05-12T12:00Z,10,0,50")]
    public void Members_may_stand_side_by_side(string text) => Assert.Equal("0=0.3", desk.SeriesOf(text));

    [Fact]
    public void Two_models_side_by_side_need_a_choice()
    {
        var path = desk.Save(
            "a", "scene,time,cloud_cover_best_match (%),cloud_cover_gfs_global (%)\nbay,2026-05-12T12:00Z,10,50");
        Assert.Contains("--cloud-variable can name 'cloud_cover_best_match'", desk.Refusal(path));

        desk.Settings = desk.Settings with { Variable = "cloud_cover_gfs_global" };
        Assert.Equal("0=0.5", desk.Series(path));
    }

    [Fact]
    public void Each_table_of_a_file_is_read_by_its_own_header() => Assert.Equal(
        "0=0.1 0.25=0.2 0.5=0.5 1=0.6 2=", desk.SeriesOf("""
        latitude,longitude,utc_offset_seconds
        37.6,-76.1,0

        time,temperature_2m (°C)
        2026-05-12T11:45,20

        time,cloud_cover (%)
        2026-05-12T12:00,10
        2026-05-12T12:15,20

        time,rain (mm),cloud_cover (%)
        2026-05-12T12:00,0,50
        2026-05-12T13:00,0,60

        time,precipitation_sum (mm)
        2026-05-12,3.5
        """));

    [Theory]
    [InlineData("-1")]
    [InlineData("10")]
    public void A_code_among_oktas_is_a_gap_with_a_warning(string code)
    {
        var table = Samples.Table.Replace("cover", "cover (oktas)").Replace("0.9", "8");

        Assert.Equal("0= 1= 2=1", desk.SeriesOf(table.Replace("0.1", code)));
        Assert.Contains("no reading", desk.Warnings[0]);
    }

    [Theory]
    [InlineData("sky_cover,sky_cover", "FEW,BKN", "CLR,")]
    [InlineData("skyc1,skyc2", "BKN,M", "SKC,M")]
    [InlineData("sky condition,x", "SCT020 BKN048,", "CAVOK,")]
    public void An_airport_gives_its_greatest_layer_for_an_hour_and_outranks_a_forecast(
        string headings, string broken, string clear)
    {
        var reports = desk.Save("reports", $"""
            station_id,observation_time,latitude,longitude,{headings}
            MUTE,2026-05-12T12:00Z,37.6,-76.1,,
            LOST,2026-05-12T12:00Z,100.65,-1000.65,{clear}
            NEAR,2026-05-12T12:30Z,37.7,-76.1,{broken}
            FAR,2026-05-12T12:45Z,37.9,-76.1,{clear}
            """);

        Assert.Equal("0=0.1 0.5=0.75 1.5=0 1.75=0.1 2=0.9 3=", desk.Series(reports, desk.Save("a", Samples.Table)));
        Assert.Contains(desk.Warnings, warning => warning.Contains("1 report with no position"));
    }

    [Fact]
    public void Runs_and_observations_can_be_kept_apart()
    {
        desk.Save("seen", "scene,time,skyc1\nbay,2026-05-12T12:00Z,OVC");
        Save(Rows(37.6, 6, "12=0.2 13=0.2") + Rows(37.6, 0, "12=0.1 13=0.1"));

        Assert.Equal(
            [(0, false, 0.1), (6, false, 0.2), (null, true, 1)],
            ForecastFiles.ReadRuns([desk.Folder], desk.Sites, desk.Settings)
                .Select(run => (run.Run?.Hour, run.IsObserved, run.Forecast.BySite["bay"].At(Desk.Noon).Cover)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_table_past_the_limit_is_refused_before_its_covers_are_read(bool isWide)
    {
        desk.Sites = [.. Enumerable.Range(0, 5000).Select(index => new Site($"s{index}", 37.6, -76.1))];
        var header = isWide ? string.Join(',', desk.Sites.Select(site => site.Id)) : "lat,lon,cover";
        var rows = Enumerable.Range(0, 4001)
            .Select(hour => $"{Desk.Noon.AddHours(hour):u},{(isWide ? "cloudy" : "37.6,-76.1,1")}");

        Assert.EndsWith(
            "limit of 20,000,000", desk.Refusal(desk.Save("a", $"time,{header}\n{string.Join('\n', rows)}")));
    }

    /// <summary>Rows of "hour=cover" at a point due north of the bay.</summary>
    private static string Rows(double lat, double runHour, string readings) => string.Concat(
        from reading in readings.Split(' ')
        select $"{lat},-76.1,{Desk.Noon.AddHours(runHour - 12):u},2026-05-12T{reading.Replace("=", ":00Z,")}\n");

    private string Save(string rows) => desk.Save($"file{files++}", $"lat,lon,run,time,cover\n{rows}");
}
