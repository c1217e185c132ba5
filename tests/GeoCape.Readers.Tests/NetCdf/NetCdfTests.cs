using GeoCape.Readers.NetCdf.Cf;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.NetCdf;

/// <summary>The files are written by Unidata's own ncgen.</summary>
public sealed class NetCdfTests : IDisposable
{
    /// <summary>The bay's cell is the last of the first row.</summary>
    internal const string Packed = """
        dimensions: time = UNLIMITED; lat = 2; lon = 3;
        variables:
          int time(time); time:units = "hours since 2026-05-12 06:00:00.0"; time:calendar = "gregorian";
          float lat(lat); lat:units = "degrees_north";
          float lon(lon); lon:units = "degrees_east";
          short lcc(time, lat, lon); lcc:long_name = "Low cloud cover";
          short tcc(time, lat, lon); tcc:scale_factor = 0.001; tcc:add_offset = 0.5; tcc:_FillValue = -32767s;
        data: time = 6, 7, 8; lat = 38, 37; lon = 282, 283, 284;
          tcc = 0, 0, -400, 0, 0, 0,  0, 0, _, 0, 0, 0,  0, 0, 400, 0, 0, 0;
        """;

    private const string Point = """float lat; lat:units = "degrees_north"; float lon; lon:units = "degrees_east";""";

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("classic")]
    [InlineData("64-bit offset")]
    [InlineData("cdf5")]
    [InlineData("netCDF-4")]
    [InlineData("netCDF-4 classic model")]
    public void Packed_numbers_and_fill_values_read_the_same_in_every_format(string format)
    {
        var path = Write(desk, Packed, format);

        Assert.Equal("0=0.1 1= 2=0.9", desk.Series(path));
        Assert.Contains("cut off", desk.Refusal(desk.Save("cut", File.ReadAllBytes(path)[..^9])));
    }

    [Theory]
    [InlineData("1, 1, 1")]
    [InlineData("2, 2, 2")]
    [InlineData("3, 2, 3")]
    public void Compressed_chunks_of_any_shape_read_the_same(string chunk)
    {
        var storage = $"tcc:_ChunkSizes = {chunk}; tcc:_DeflateLevel = 1; tcc:_Shuffle = \"true\"; "
            + "tcc:_Fletcher32 = \"true\"; data:";

        Assert.Equal("0=0.1 1= 2=0.9", desk.Series(Write(desk, Packed.Replace("data:", storage))));
    }

    [Theory]
    [InlineData("-f tcc:SZIP=4,NN -l tcc:CHUNK=3x2x3")]
    [InlineData("--low=2 --high=2 -l tcc:CHUNK=2x1x2")]
    public void Rarer_storage_is_read_through_libnetcdf(string options)
    {
        desk.Run("h5repack", [.. options.Split(' '), "-m", "1", Write(desk, Packed), "b.nc"]);

        Assert.Equal("0=0.1 1= 2=0.9", desk.Series(Path.Combine(desk.Folder, "b.nc")));
    }

    [Fact]
    public void Thousands_of_chunks_have_an_index_of_several_levels()
    {
        var hours = Enumerable.Range(0, 5000).ToList();
        var path = Write(desk, $"""
            dimensions: time = UNLIMITED;
            variables: {Point} int time(time); time:units = "hours since 2026-05-12 12:00";
              byte tcc(time); tcc:units = "%"; tcc:_ChunkSizes = 1;
            data: lat = 37.6; lon = -76.1; time = {string.Join(',', hours)};
              tcc = {string.Join(',', hours.Select(hour => hour % 97))};
            """);

        Assert.Equal(string.Join(' ', hours.Select(hour => $"{hour}={hour % 97 / 100.0}")), desk.Series(path));
    }

    [Theory]
    [InlineData("tcc:_Fletcher32 = \"true\";")]
    [InlineData("tcc:_DeflateLevel = 1;")]
    public void A_damaged_chunk_is_refused(string storage)
    {
        var bytes = File.ReadAllBytes(Write(desk, Packed.Replace("data:", $"{storage} data:")));
        var node = bytes.AsSpan().LastIndexOf("TREE"u8);
        bytes[BitConverter.ToInt32(bytes, node + 24 + 40) + 5] ^= 1;

        Assert.Contains("is damaged", desk.Refusal(desk.Save("b", bytes)));
    }

    [Theory]
    [InlineData("seconds since 1970-01-01T00:00:00Z", "standard", "1778587200")]
    [InlineData("hours since 20260512T0600Z", "standard", "6")]
    [InlineData("days since 1900-1-1", "standard", "46152.5")]
    [InlineData("minutes since 2026-05-12 06:00 -05:00", "standard", "60")]
    [InlineData("hours since 1-1-1 00:00:0.0", "standard", "17753988")]
    [InlineData("hours since 0001-01-01", "proleptic_gregorian", "17753940")]
    [InlineData("days since 2000-01-01", "noleap", "9621.5")]
    [InlineData("days since 2000-01-01", "360_day", "9491.5")]
    public void Times_follow_their_unit_and_calendar(string units, string calendar, string noon) => Assert.Equal(
        "0=0.25",
        desk.Series(Write(desk, $"""
            dimensions: time = 1;
            variables: {Point} double time(time); time:units = "{units}"; time:calendar = "{calendar}";
              float clt(time); clt:units = "%";
            data: lat = 37.6; lon = -76.1; time = {noon}; clt = 25;
            """)));

    [Fact]
    public void Runs_with_steps_give_the_newest_and_members_their_mean() => Assert.Equal(
        "0=0.1 1=0.6 2=0.8",
        desk.Series(Write(desk, $"""
            dimensions: number = 2; time = 2; step = 2;
            variables: {Point} int time(time); time:units = "hours since 2026-05-12";
              int step(step); step:units = "minutes"; float x(number, time, step);
              x:standard_name = "cloud_area_fraction";
            data: lat = 37.6; lon = -76.1; time = 11, 12; step = 60, 120; x = 0, 0, 0.5, 0.7,  0.2, 0, 0.7, 0.9;
            """)));

    [Theory]
    [InlineData("y, x", "10, 20, 30, 40")]
    [InlineData("x, y", "10, 30, 20, 40")]
    public void A_projected_grid_has_a_position_for_each_cell(string order, string values)
    {
        desk.Sites.Add(new("far", 38.5, -76));

        Assert.Equal("0=0.3", desk.Series(Write(desk, $"""
            dimensions: y = 2; x = 2;
            variables: int time; time:units = "hours since 2026-05-12"; float latitude(y, x); float longitude(y, x);
              float TCDC_lowcloudlayer({order}); TCDC_lowcloudlayer:long_name = "Total Cloud Cover";
              float TCDC_entireatmosphere({order}); TCDC_entireatmosphere:units = "percent";
            data: time = 12; latitude = 37.3, 37.35, 37.55, 37.6; longitude = 283.95, 284.25, 283.9, 284.2;
              TCDC_entireatmosphere = {values};
            """)));
        Assert.Contains("'far'", Assert.Single(desk.Warnings));
    }

    [Theory]
    [InlineData("tcc", "rain", "no variable holds total cloud cover; --cloud-variable can name 'lcc'")]
    [InlineData("0.001", "0.1", "variable 'tcc': 40.5 is above 1 and has no unit")]
    [InlineData("hours since", "months since", "the unit of time 'months since")]
    [InlineData("hours since", "hours after", "it has no time")]
    public void What_cannot_be_read_is_named(string good, string bad, string cause) =>
        Assert.Contains(cause, desk.Refusal(Write(desk, Packed.Replace(good, bad))));

    internal static string Write(Desk desk, string cdl, string format = "netCDF-4")
    {
        desk.Run("ncgen", "-k", format, "-o", "a.nc", desk.Save("a.cdl", $"netcdf a {{ {cdl} }}"));
        var path = Path.Combine(desk.Folder, "a.nc");

        // Usual files must need no libnetcdf, which would otherwise step in unnoticed.
        if (format.StartsWith("netCDF-4", StringComparison.Ordinal) && !cdl.Contains("_Endianness"))
        {
            using var stream = File.OpenRead(path);
            using var file = new Hdf5File(stream);
            Assert.All(file.Variables(), one => Assert.Equal(one.Length, StoredNumbers.ReadAll(one).Length));
        }

        return path;
    }
}
