using System.Text;
using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Tables;

/// <summary>The same forecast, as people and spreadsheets save it.</summary>
public sealed class SavedTableTests
{
    private const string Time = @"2026-05-13T(\d\d):00:00Z";

    private readonly TwoTables files = new();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void Marked_Unicode_and_the_western_code_page_need_no_option(string encoding)
    {
        files.SavedAs = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);

        AssertSameAsClean();
    }

    [Fact]
    public void Another_code_page_is_asked_for()
    {
        files.Scenes = files.Scenes.Replace("Bahía", "Залив");
        files.Clouds = files.Clouds.Replace("Bahía", "Залив");
        files.SavedAs = CsvDecoder.EncodingNamed("cp1251");
        Assert.Contains("line 2: the text is not UTF-8; name its code page with --encoding", files.Refusal());

        files.Reading = files.Reading with { Encoding = files.SavedAs };
        AssertSameAsClean("Залив");
    }

    [Theory]
    [InlineData("id;lat;lon\r\nBahía;27,5;-95,5\r\n")]
    [InlineData("sep=;\nid;lat;lon\nBahía;27.5;-95.5")]
    [InlineData("Lon\tLat\tID\r-95.5\t27.5\tBahía")]
    [InlineData("Title, 2\n\n Scene ID , Latitude (deg) , LONGITUDE ,note\n,,,\n Bahía , 27.5 , -95.5 ,\"a,\nb\"\n")]
    [InlineData("id,lat,lon\n# the gulf\n\"Bahi\u0301a\",27.5°N,95.5 W,,\n")]
    public void Scenes_read_the_same_however_they_are_laid_out(string scenes)
    {
        files.Scenes = scenes;

        AssertSameAsClean();
    }

    [Theory]
    [InlineData(Time, "2026-05-13 $1:00+00:00")]
    [InlineData(Time, "13/05/2026 $1:00 UTC")]
    [InlineData(Time, "5/13/2026 $1:00:00Z")]
    [InlineData(Time, "13 May 2026 $1:00 GMT")]
    [InlineData("T16:00:00Z", "T11:00:00-05:00")]
    [InlineData("T16:00:00Z", "T21:30+0530")]
    [InlineData("T16:00:00Z", " 4:00 PM UTC")]
    [InlineData(@"0\.(\d\d)", "$1 %")]
    [InlineData(@"0\.(\d+)", "\"0,$1\"")]
    [InlineData("scene,time,cover", "Scene,Valid time,Cloud cover")]
    public void Clouds_read_the_same_however_they_are_spelt(string pattern, string spelt)
    {
        files.Clouds = Regex.Replace(files.Clouds, pattern, spelt);

        AssertSameAsClean();
        Assert.Empty(files.Warnings);
    }

    [Theory]
    [InlineData("1,250.5", 1250.5)]
    [InlineData("1.250,5", 1250.5)]
    [InlineData("1 250,5", 1250.5)]
    [InlineData("1,250,000", 1250000.0)]
    [InlineData("41,875", 41.875)]
    [InlineData("－１９．５", -19.5)]
    [InlineData("1,250,5", null)]
    [InlineData("12 5", null)]
    public void Numbers_are_read_as_they_are_typed(string text, double? number) =>
        Assert.Equal(number, TypedNumbers.Number(text));

    [Fact]
    public void A_no_break_space_in_an_id_is_a_space()
    {
        files.Scenes = files.Scenes.Replace("Bahía", "La\u00a0Paz");
        files.Clouds = files.Clouds.Replace("Bahía", "La Paz");

        AssertSameAsClean("La Paz");
    }

    [Fact]
    public void Times_with_no_offset_are_UTC_with_a_warning()
    {
        files.Clouds = files.Clouds.Replace("Z", "");

        AssertSameAsClean();
        Assert.Equal("times with no offset are read as UTC", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("Time (local)")]
    [InlineData("local_time")]
    [InlineData("time [IST]")]
    public void Times_under_a_heading_that_leaves_the_zone_open_need_their_offsets_or_the_option(string heading)
    {
        files.Clouds = files.Clouds.Replace("time", heading);
        AssertSameAsClean();

        files.Clouds = files.Clouds.Replace("Z", "");
        Assert.Contains("is unknown or ambiguous; settle it with --time-zone", files.Refusal());

        files.Reading = files.Reading with { TimeZone = "Atlantic/Reykjavik" };
        AssertSameAsClean();
    }

    [Theory]
    [InlineData("2026-05-13,$1:00")]
    [InlineData("13/05/2026,$1:00:00")]
    [InlineData("Wednesday,2026-05-13 $1:00")]
    public void The_date_may_have_a_column_of_its_own(string spelt)
    {
        files.Clouds = Regex.Replace(files.Clouds.Replace("time", "Date,Time (GMT)"), Time, spelt);

        AssertSameAsClean();
        Assert.All(files.Warnings, warning => Assert.EndsWith("the column 'Date' is ignored", warning));
    }

    [Theory]
    [InlineData("EAST")]
    [InlineData("east.")]
    [InlineData("ｅａｓｔ")]
    public void Groups_that_look_alike_get_a_warning(string group)
    {
        files.Scenes = $"id,lat,lon,group\nBahía,27.5,-95.5,east\nreef,25,-80,{group}\n";

        files.Build();

        Assert.Contains(files.Warnings, warning => warning.Contains($"'east' and '{group}' count as different groups"));
    }

    [Fact]
    public void A_date_that_reads_both_ways_is_settled_by_an_option()
    {
        files.Clouds = Regex.Replace(files.Clouds, Time, "05/06/2026 $1:00Z");
        Assert.Contains("may have the day or the month first; settle it with --date-order", files.Refusal());

        files.Settings = files.Settings with { Start = files.Settings.Start.AddDays(-7) };
        files.Reading = files.Reading with { DateOrder = DateOrder.Mdy };
        AssertSameAsClean();
    }

    [Fact]
    public void A_cover_above_one_is_settled_by_an_option_or_by_its_heading()
    {
        files.Clouds = files.Clouds.Replace("0.6", "60").Replace("0.", "");
        Assert.Contains("line 2: cover '25' is above 1 and has no unit; settle it with --cover-unit", files.Refusal());

        files.Reading = files.Reading with { CoverUnit = "percent" };
        AssertSameAsClean();

        files.Reading = files.Reading with { CoverUnit = null };
        files.Clouds = files.Clouds.Replace("cover", "cover (%)");
        AssertSameAsClean();
    }

    [Theory]
    [InlineData("0.75", "cloudy", "line 3: cover 'cloudy' is not a cover")]
    [InlineData("0.75", "120%", "line 3: cover '120%' is not a cover")]
    [InlineData("T16", "T25", "line 3: time '2026-05-13T25:00:00Z' is not a time")]
    [InlineData("T16", "T15", "line 3: scene 'Bahía' has another cover for 2026-05-13T15:00:00Z on line 2")]
    public void A_bad_reading_is_refused_with_its_line(string good, string bad, string cause)
    {
        files.Clouds = files.Clouds.Replace(good, bad);

        Assert.Contains(cause, files.Refusal());
    }

    private void AssertSameAsClean(string id = "Bahía")
    {
        var scene = Assert.Single(files.Build().Scenes);
        Assert.Equal((id, 27.5, -95.5), (scene.Id, scene.Lat.Value, scene.Lon.Value));
        Assert.Equal(TwoTables.Windows, scene.Windows);
    }
}
