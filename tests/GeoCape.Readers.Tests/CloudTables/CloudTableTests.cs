using GeoCape.Core.Forecast;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.CloudTables;

public sealed class CloudTableTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    /// <summary>Each has noon and 13:00 UTC.</summary>
    [Theory]
    [InlineData("time,valid_time", "2026-05-12T06:00Z,2026-05-12T12:00Z", "2026-05-12T06:00Z,2026-05-12T13:00Z")]
    [InlineData("run,lead (h)", "2026-05-12T06:00Z,6", "2026-05-12T06:00Z,7")]
    [InlineData("init_time,forecast_hour", "2026051206Z,f006", "2026051206Z,f007")]
    [InlineData("time,step", "2026-05-11T12:00Z,1 days 00:00:00", "2026-05-11T12:00Z,1 days 01:00:00")]
    [InlineData("time,lead_minutes", "2026-05-12T11:00Z,60", "2026-05-12T11:00Z,120")]
    [InlineData("time,lead", "2026-05-12T12:00Z,PT6H", "2026-05-12T13:00Z,PT7H")]
    [InlineData("issued,time", "2026-05-12T06:00Z,2026-05-12T12:00Z", "2026-05-12T06:00Z,2026-05-12T13:00Z")]
    [InlineData("time", "1778587200", "1778590800")]
    [InlineData("timestamp", "1778587200000", "1778590800000")]
    [InlineData("time (UTC)", "46154.5", "46154.54167")]
    [InlineData("time (UTC)", "202605121200", "202605121300")]
    [InlineData("time,timezone", "2026-05-12 08:00,America/New_York", "2026-05-12 08:00,America/Chicago")]
    [InlineData("time,utc_offset", "2026-05-12 08:00,-4", "2026-05-12 18:30,+05:30")]
    [InlineData("time", "2026-05-12 08:00 EDT", "2026-05-12T15:00[Europe/Paris]")]
    [InlineData("time (EDT)", "2026-05-12 08:00", "2026-05-12 09:00")]
    [InlineData("time [UTC-05:00]", "2026-05-12 07:00", "2026-05-12 08:00")]
    [InlineData("time (Asia/Tokyo)", "2026-05-12 21:00", "2026-05-12 22:00")]
    [InlineData("time_local,time_utc", "2026-05-12 08:00,2026-05-12 12:00", "2026-05-12 09:00,2026-05-12 13:00")]
    [InlineData("date,hour (UTC)", "2026-05-12,12", "2026-05-12,13")]
    [InlineData("year,month,day,hour_utc", "2026,5,12,12", "2026,5,12,13")]
    [InlineData("valid_date,valid_time (UTC)", "20260512,1200", "20260512,1300")]
    [InlineData("forecast_time,lead_time", "2026-05-12T06:00Z,6", "2026-05-12T06:00Z,7")]
    [InlineData("forecast_time,time", "2026-05-12T06:00Z,2026-05-12T12:00Z", "2026-05-12T06:00Z,2026-05-12T13:00Z")]
    [InlineData("time,forecast_time", "2026-05-12T06:00Z,2026-05-12T12:00Z", "2026-05-12T06:00Z,2026-05-12T13:00Z")]
    [InlineData("run,forecast_minute", "2026-05-12T06:00Z,360", "2026-05-12T06:00Z,420")]
    [InlineData("time,hours_ahead", "2026-05-12T06:00Z,6", "2026-05-12T06:00Z,7")]
    [InlineData("timestamp_ms", "1778587200000", "1778590800000")]
    [InlineData("unix_timestamp", "1778587200", "1778590800")]
    [InlineData("time,offset", "2026-05-12 08:00,-04:00", "2026-05-12 09:00,-04:00")]
    [InlineData("time,timezone_name", "2026-05-12 08:00,EDT", "2026-05-12 09:00,America/New_York")]
    [InlineData("date,hour (EST)", "2026-05-12,7", "2026-05-12,8")]
    public void The_valid_time_is_found_however_it_is_given(string headings, string noon, string one)
    {
        Assert.Equal("0=0.1 1=0.9", desk.SeriesOf($"scene,{headings},cover\nbay,{noon},0.1\nbay,{one},0.9"));
        Assert.DoesNotContain(desk.Warnings, warning => warning.Contains("UTC"));
    }

    [Theory]
    [InlineData("latitude,longitude,utc_offset_seconds,timezone\n37.6,-76.1,-14400,America/Chicago\n")]
    [InlineData("station,timezone\nbay,America/New_York")]
    [InlineData("# Time zone: America/New_York")]
    [InlineData("UTC offset,-04:00")]
    [InlineData("All times are in EDT.")]
    [InlineData("Cloud forecast (UTC-4)")]
    public void Rows_above_the_header_may_give_the_zone(string above) => Assert.Equal(
        "0=0.1 1=0.9",
        desk.SeriesOf($"{above}\nscene,time,cover\nbay,2026-05-12T08:00,0.1\nbay,2026-05-12T09:00,0.9"));

    [Fact]
    public void The_hour_that_repeats_in_autumn_comes_in_order_and_the_one_that_spring_skips_is_refused()
    {
        desk.Settings = desk.Settings with { TimeZone = "America/New_York" };
        var autumn = desk.Save(
            "a", "scene,time,cover\nbay,2026-11-01 01:00,0\nbay,2026-11-01 01:00,1\nbay,2026-11-01 02:00,0");

        Assert.Equal([5, 6, 7], desk.Read(autumn).BySite["bay"].Readings().Select(reading => reading.Time.Hour));
        Assert.Contains("does not exist", desk.Refusal(desk.Save("b", "scene,time,cover\nbay,2026-03-08 02:30,0")));
    }

    [Fact]
    public void A_time_beside_one_lead_time_is_settled_by_an_option()
    {
        var path = desk.Save("a", "scene,time,lead,cover\nbay,2026-05-12T12:00Z,3h,0.1\nbay,2026-05-12T13:00Z,3h,0.9");
        Assert.Contains("settle it with --time-is", desk.Refusal(path));

        desk.Settings = desk.Settings with { IsTimeOfRun = true };
        Assert.Equal("3=0.1 4=0.9", desk.Series(path));
    }

    [Fact]
    public void The_newest_run_counts_at_each_time_unless_an_earlier_is_chosen()
    {
        var path = desk.Save("a", """
            scene,run,lead,cover
            bay,2026-05-12T12:00Z,1,0.9
            bay,2026-05-12T06:00Z,6,0.1
            bay,2026-05-12T06:00Z,7,0.2
            """);
        Assert.Equal("0=0.1 1=0.9", desk.Series(path));
        Assert.Contains("the newest of 2 runs", desk.Choice);

        desk.Settings = desk.Settings with { Run = Desk.Noon.AddHours(-1) };
        Assert.Equal("0=0.1 1=0.2", desk.Series(path));
    }

    [Theory]
    [InlineData("cover (%)", "100.009", "1")]
    [InlineData("cover", "1.0001", "1")]
    [InlineData("cover", "-1e-7", "0")]
    [InlineData("cover (oktas)", "9", "1")]
    [InlineData("tcc", "-9999", "")]
    public void A_rounding_error_outside_the_range_is_no_fault(string heading, string cell, string cover) =>
        Assert.Equal($"0={cover}", desk.SeriesOf($"scene,time,{heading}\nbay,2026-05-12T12:00Z,{cell}"));

    [Theory]
    [InlineData("time,lake,bay\n{0},1,0.1\n{1},1,0.9")]
    [InlineData("time,bay (%),note\n{0},10,a\n{1},90,b")]
    [InlineData("time;bay_cloud_cover\n{0};0,1\n{1};0,9")]
    [InlineData("TIME,BAY\n{0},0.1\n{1},0.9")]
    [InlineData("time,lat,lon,tcc\n{0},37.7,283.9,0.1\n{0},40,-70,1\n{1},37.7,283.9,0.9")]
    [InlineData(
        "time,latitude,longitude,cloud\nUTC,degrees_north,degrees_east,percent\n{0},37.6,-76,10\n{1},37.6,-76,90")]
    [InlineData("station,time,lat,lon,cover\nKXYZ,{0},37.7,-76,0.1\nKXYZ,{1},37.7,-76,0.9")]
    [InlineData("scene,member,time,cover\nbay,1,{0},0\nbay,2,{0},0.2\nbay,1,{1},0.8\nbay,2,{1},1")]
    [InlineData("""[{"scene": "bay", "time": "{0}", "cover": 0.1}, {"scene": "bay", "time": "{1}", "cover": 0.9}]""")]
    public void Tables_may_be_wide_or_have_positions(string table) => Assert.Equal(
        "0=0.1 1=0.9", desk.SeriesOf(table.Replace("{0}", "2026-05-12T12:00Z").Replace("{1}", "2026-05-12T13:00Z")));

    [Fact]
    public void A_table_of_a_coarse_grid_reaches_to_its_cells_edges_and_no_further()
    {
        desk.Sites = [new("in", 37.1, -77.1), new("out", 39.2, -76)];
        var rows = from lat in (int[])[36, 38]
                   from lon in (int[])[-78, -76]
                   select $"2026-05-12T12:00Z,{lat},{lon},{lat - lon - 100}%";

        Assert.Equal("0=0.16", desk.SeriesOf($"time,lat,lon,tcc\n{string.Join('\n', rows)}"));
        Assert.Contains("outside the forecast's grid, and so with no reading: 'out'", Assert.Single(desk.Warnings));
    }

    [Fact]
    public void A_workbook_has_day_numbers_just_off_the_hour_and_cells_shown_as_percentages() => Assert.Equal(
        "0=0.1 2=0.9",
        desk.Series(desk.Save(
            "a", Samples.Workbook("scene,time (UTC),cover", "bay,@46154.5,%0.1", "bay,@46154.58333333333,%0.9"))));

    [Fact]
    public void A_typical_year_can_stand_for_any_and_its_last_hour_stays_with_its_day()
    {
        desk.Settings = desk.Settings with { TypicalYear = 2026 };
        var path = desk.Save("a", Samples.Tmy3.Replace("2026", "1986") + "\n12/31/1990,24:00,5,A,0");

        Assert.StartsWith(Samples.Series + " 3= ", desk.Series(path));
        Assert.Equal(new(2027, 1, 1, 5, 0, 0, default), desk.Read(path).BySite["bay"].Span.Value.Last);
    }

    [Fact]
    public void What_is_printed_reads_back_the_same_with_its_gaps_and_awkward_ids()
    {
        desk.Sites = [new("=bay, \"inner\"", 37.6, -76.1)];
        var rows = ((int[])[12, 13, 14, 20, 21]).Select(hour => $"2026-05-12T{hour}:00Z,37.6,-76.1,0.{hour}");
        var path = desk.Save("a", $"time,lat,lon,cover\n{string.Join('\n', rows)}");
        using var printed = new StringWriter();

        CloudCsv.Write(printed, desk.Sites, desk.Read(path), desk.Warnings.Add);

        Assert.Contains("a gap after a reading is unobservable: '=bay", Assert.Single(desk.Warnings));
        Assert.Contains("\n\"'=bay, \"\"inner\"\"\",2026-05-12T15:00:00Z,\n", printed.ToString());
        Assert.Equal("0=0.12 1=0.13 2=0.14 3= 8=0.2 9=0.21", desk.SeriesOf(printed.ToString()));
    }
}
