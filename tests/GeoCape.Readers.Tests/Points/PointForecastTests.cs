using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Points;

public sealed class PointForecastTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(Samples.OpenMeteo)]
    [InlineData($"[{Samples.OpenMeteo}]")]
    [InlineData(Samples.OpenMeteoCsv)]
    [InlineData(Samples.WeatherService)]
    [InlineData(Samples.MetNorway)]
    [InlineData(Samples.Mosmix)]
    [InlineData(Samples.Tmy3)]
    public void Each_service_gives_the_total_in_UTC_and_says_what_was_chosen(string text)
    {
        Assert.Equal(Samples.Series, desk.SeriesOf(text));
        Assert.Contains("3 valid times from 2026-05-12T12:00:00Z", desk.Choice);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("NaN")]
    public void A_missing_number_is_a_gap(string missing) =>
        Assert.Equal("0=0.1 1= 2=0.9", desk.SeriesOf(Samples.OpenMeteo.Replace("10, 10", $"10, {missing}")));

    [Fact]
    public void Another_variable_can_be_chosen_and_is_offered_where_there_is_no_total()
    {
        var path = desk.Save("a", Samples.OpenMeteo.Replace("\"cloud_cover\"", "\"rain\""));
        Assert.Contains("--cloud-variable can name 'cloud_cover_low'", desk.Refusal(path));

        desk.Settings = desk.Settings with { Variable = "cloud_cover_low" };
        Assert.Equal("0=0 1=0 2=0", desk.Series(path));
    }

    [Theory]
    [InlineData("a", "z")]
    [InlineData("z", "a")]
    public void In_a_folder_each_scene_takes_the_nearest_point_and_a_far_scene_none(string near, string further)
    {
        desk.Sites.Add(new("lake", 41.9, -82.2));
        desk.Save(near, Samples.MetNorway);
        desk.Save(further, Samples.OpenMeteo.Replace("37.62", "37.8").Replace("10, 10", "77, 77"));

        Assert.Equal(Samples.Series, desk.Series(desk.Folder));
        Assert.Matches(
            "too far from every point.*'lake'; .* is 69\\d km .*--max-distance", Assert.Single(desk.Warnings));
    }

    [Fact]
    public void The_later_issue_counts_whichever_file_comes_first()
    {
        var (older, newer) =
            (desk.Save("a", Samples.WeatherService.Replace("90", "30")), desk.Save("b", Samples.MetNorway));

        Assert.Equal(Samples.Series, desk.Series(older, newer));
        Assert.Equal(Samples.Series, desk.Series(newer, older));
        Assert.Empty(desk.Warnings);
    }

    [Theory]
    [InlineData("""{"error": true, "reason": "Latitude must be in range"}""", "the service's error: 'Latitude")]
    [InlineData("""{"latitude": 37.6, "hourly": {"time": [""", "line 1: broken or cut-off JSON")]
    [InlineData("<html><body>502</body></html>", "a download may have failed")]
    [InlineData("<?xml version='1.0'?><dwml/>", "this XML ('dwml') is not read")]
    [InlineData("KADW 180758Z 27005KT 10SM BKN048", "raw airport reports")]
    [InlineData("BUFR\0\0\u0010\u0004", "this is BUFR")]
    [InlineData("", "the file is empty")]
    public void A_failed_download_is_named(string text, string cause) =>
        Assert.Contains(cause, desk.Refusal(desk.Save("a", text)));
}
