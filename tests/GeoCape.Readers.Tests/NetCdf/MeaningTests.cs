using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.NetCdf;

/// <summary>What a variable's values mean: statistics, classes, units, periods and members.</summary>
public sealed class MeaningTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("""x:standard_name = "cloud_area_fraction standard_error";""")]
    [InlineData("""x:standard_name = "cloud_area_fraction"; x:cell_methods = "realization: standard_deviation";""")]
    [InlineData("""x:standard_name = "cloud_area_fraction"; x:GRIB_dataType = "es";""")]
    [InlineData("""x:standard_name = "cloud_area_fraction_in_atmosphere_layer"; x:long_name = "cloud cover";""")]
    [InlineData("""x:long_name = "Total cloud cover, 90th percentile";""")]
    [InlineData("""x:long_name = "Total Cloud Cover"; x:level = "500 mb";""")]
    [InlineData("""x:flag_values = 0, 1; x:flag_meanings = "clear cloudy"; x:standard_name = "status_flag";""")]
    public void Only_the_total_is_cover(string attributes) =>
        Assert.Contains(
            "no variable holds total cloud cover", desk.Refusal(Write($"int x(time); {attributes}", "x = 0;")));

    [Theory]
    [InlineData("Total cloud cover, ensemble mean")]
    [InlineData("Total cloud cover (high resolution, 15 min)")]
    [InlineData("Total cloud cover assuming maximum overlap")]
    public void A_fragment_of_a_word_makes_no_layer(string title) => Assert.Equal(
        "0=0.1 1=0.2 2=0.3", desk.Series(Write($"""float x(time); x:long_name = "{title}";""", "x = 0.1, 0.2, 0.3;")));

    [Theory]
    [InlineData("""x:flag_values = 0, 1, 2; x:flag_meanings = "cloud probably_cloud clear";""", "0=1 1=1 2=0")]
    [InlineData("""x:flag_values = 2, 1, 0; x:flag_meanings = "no_data cloud_filled cloud-free";""", "0=0 1=1 2=")]
    [InlineData("""x:standard_name = "cloud_binary_mask";""", "0=0 1=1 2=")]
    [InlineData("""x:long_name = "cloud mask"; x:flag_masks = 1, 2; x:flag_meanings = "land cloud";""", "0=0 1=0 2=1")]
    public void A_mask_is_read_by_the_meanings_of_its_classes(string attributes, string series) =>
        Assert.Equal(series, desk.Series(Write($"int x(time); {attributes}", "x = 0, 1, 2;")));

    [Theory]
    [InlineData("""int x(time); x:flag_values = 0, 1, 2; x:flag_meanings = "clear cloudy odd";""",
        "x = 0, 1, 2;", "class 'odd'")]
    [InlineData("float tcc(time); float clt(time);", "", "--cloud-variable can name")]
    [InlineData("float tcc(time, two);", "", "--ensemble averages them")]
    [InlineData("""float tcc(time); int step; step:units = "hours";""", "step = 6;", "--time-is run or valid")]
    public void What_can_mean_two_things_is_refused(string variables, string data, string cause) =>
        Assert.Contains(cause, desk.Refusal(Write(variables, data)));

    [Theory]
    [InlineData("", "--cover-unit")]
    [InlineData("tcc:units = \"1\";", "--cover-unit")]
    [InlineData("tcc:long_name = \"total cloud cover [%]\";", "0=0.009")]
    public void A_unit_is_not_judged_by_the_sites_cells_alone(string attribute, string series)
    {
        var path = NetCdfTests.Write(desk, $"""
            dimensions: lat = 2; lon = 2;
            variables: int time; time:units = "hours since 2026-05-12"; float lat(lat); float lon(lon);
              float tcc(lat, lon); {attribute}
            data: time = 12; lat = 37, 39; lon = -76, -74; tcc = 0.9, 85, 85, 85;
            """);

        Assert.Contains(series, series[0] == '-' ? desk.Refusal(path) : desk.Series(path));
    }

    [Theory]
    [InlineData("ushort tcc(time); tcc:scale_factor = 0.00001526;")]
    [InlineData("ubyte tcc(time); tcc:units = \"%\";")]
    public void What_was_never_written_is_no_reading(string variable) =>
        Assert.Equal("0=0 1= 2=", desk.Series(Write(variable, "tcc = 0;")));

    [Theory]
    [InlineData("float tcc(member, time); int reftime(member); reftime:units = \"hours since 2026-05-12\";",
        "tcc = 0, 0, 0, 0.2, 0.4, 0.6; reftime = 0, 6;")]
    [InlineData("float tcc_member1(time); float tcc_member2(time);",
        "tcc_member1 = 0, 0, 0; tcc_member2 = .2, .4, .6;")]
    public void Members_are_averaged_whenever_they_began_and_wherever_they_stand(string variables, string data) =>
        Assert.Equal("0=0.1 1=0.2 2=0.3", desk.Series(Write(variables, data)));

    [Fact]
    public void A_cell_reaches_to_its_bounds() => Assert.Equal("0=0.1", desk.Series(NetCdfTests.Write(desk, """
        dimensions: lat = 2; lon = 2; two = 2;
        variables: float lat(lat); lat:bounds = "ends"; float ends(lat, two); float lon(lon); float tcc(lat, lon);
          :time_coverage_start = "2026-05-12T12:00:00Z";
        data: lat = 37, 38; ends = 37, 38, 38, 39; lon = -76, -74; tcc = 0.1, 0, 0.9, 0;
        """)));

    [Fact]
    public void A_mask_is_averaged_over_an_outline_and_outranks_a_forecast()
    {
        desk.Sites = [new("bay", 0, 1) { Outline = [new([[(-1, 0), (-1, 2), (1, 2), (1, 0), (-1, 0)]])] }];
        var mask = NetCdfTests.Write(desk, """
            dimensions: lat = 2; lon = 2; two = 2;
            variables: float lat(lat); float lon(lon); int t; t:units = "minutes since 2026-05-12 12:00";
              t:bounds = "scan"; int scan(two); float share; share:standard_name = "cloud_area_fraction";
              byte m(lat, lon); m:standard_name = "cloud_binary_mask"; m:cell_methods = "t: point";
            data: lat = -0.5, 0.5; lon = 0.5, 1.5; t = 35; scan = 30, 40; share = 0.5; m = 1, 1, 1, 0;
            """);

        Assert.Equal("0=0.1 0.5=0.75 1.5=0.1 2=0.9 3=", desk.Series(mask, desk.Save("table", Samples.Table)));
    }

    private static string Cdl(string variables, string data) => $"""
        dimensions: time = 3; two = 2; member = 2;
        variables: float lat; float lon; int time(time); time:units = "hours since 2026-05-12"; {variables}
        data: lat = 37.6; lon = -76.1; time = 12, 13, 14; {data}
        """;

    private string Write(string variables, string data) => NetCdfTests.Write(desk, Cdl(variables, data));
}
