using System.Text;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Grib;
using GeoCape.Readers.Tests.NetCdf;
using GeoCape.Readers.Tests.Packing;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests;

/// <summary>A changed file gives sound values or one line of bad input, and nothing else.</summary>
public sealed class FuzzTests : IDisposable
{
    /// <summary>GEOCAPE_FUZZ_TRIALS makes a longer run of the same sequence.</summary>
    private static readonly int Trials =
        int.TryParse(Environment.GetEnvironmentVariable("GEOCAPE_FUZZ_TRIALS"), out var trials) ? trials : 400;

    private static readonly string[] Words =
    [
        "\"", ",", "\n", "-", "0", "9999", "1e999", "NaN", "null", "[]", "{}", ":", "/", " ", "°", "W",
        "\\ud800", "&", "<",
        "99999999999999999999", "0001", "PT", "\0", "24:00", "(", "%",
    ];

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(Samples.Table)]
    [InlineData(Samples.OpenMeteo)]
    [InlineData(Samples.OpenMeteoCsv)]
    [InlineData(Samples.WeatherService)]
    [InlineData(Samples.MetNorway)]
    [InlineData(Samples.Mosmix)]
    [InlineData("station,valid,lat,lon,skyc1,skyc2\nA,2026-05-12 12:00,37.6,-76,FEW,BKN\nB,1778565600,37,-76,CLR,")]
    [InlineData(Samples.Tmy3)]
    [InlineData("time,step,number,lat,lon,tz,tcc\n2026-05-12 06:00,0 days 06:00:00,0,37.6,-76.1,EDT,0.1\n"
        + "1778565600,7h,1,37.6,-76,-4,1")]
    [InlineData("year,month,day,hour,minute,bay (%)\n2026,5,12,12,0,10\n2026,5,12,1 PM,30,90")]
    public void Forecasts_in_text(string text) => Fuzz(Encoding.UTF8.GetBytes(text), isText: true, ReadForecast);

    [Theory]
    [InlineData(Samples.GeoJson)]
    [InlineData(Samples.Kml)]
    [InlineData("<gpx><wpt lat='37.6' lon='-76.1'><name>a bay on the eastern coast</name></wpt></gpx>")]
    [InlineData("id,lat_deg,lat_min,lon (W),earliest,latest,min visits\nbay,37,36,76°6'0\",3 PM EDT,2026-05-12,2")]
    [InlineData(
        "# STATION_ID | LOCATION | duration\nbay|37.600 N 76.100 W (37&#176;35'60\" N)|9m\nsea|-120.5, 33|2 slots")]
    public void Sites(string text) => Fuzz(Encoding.UTF8.GetBytes(text), isText: true, path => Assert.All(
        SiteFile.Read(path, desk.Settings),
        site => Assert.True(site is { Id.Length: > 0, Lat: >= -90 and <= 90, Lon: >= -180 and <= 360 }, $"{site}")));

    [Theory]
    [InlineData("classic")]
    [InlineData("cdf5")]
    public void Classic_NetCDF(string format) =>
        Fuzz(File.ReadAllBytes(NetCdfTests.Write(desk, NetCdfTests.Packed, format)), isText: false, ReadForecast);

    /// <summary>Fewer trials, as most of them start libnetcdf for a second opinion.</summary>
    [Fact]
    public void NetCDF_4() => Fuzz(
        File.ReadAllBytes(NetCdfTests.Write(desk, NetCdfTests.Packed)), isText: false, ReadForecast, share: 10);

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("zip")]
    public void Packed_files(string format) => Fuzz(UnpackerTests.Pack(format), isText: false, ReadForecast);

    [Fact]
    public void The_lengths_in_GRIB() => Fuzz(
        [.. Grib2.Message(new Grib2(), new Grib2()), .. Grib2.File(new Grib2())],
        isText: false,
        path =>
        {
            using var file = File.OpenRead(path);
            foreach (var field in new GribMessages(file, path).Fields(_ => true))
            {
                Assert.True(field.AsSpan().EndsWith("7777"u8));
            }
        });

    private void ReadForecast(string path)
    {
        var forecast = desk.Read(path);
        CloudCsv.Write(TextWriter.Null, desk.Sites, forecast, _ => { });
        Assert.All(
            forecast.BySite.Values.SelectMany(series => series.Readings()),
            reading => Assert.True(reading.Cover is null or (>= 0 and <= 1)));
    }

    private void Fuzz(byte[] sound, bool isText, Action<string> read, int share = 1)
    {
        read(desk.Save("a", sound));
        var (random, refused) = (new Random(sound.Length), 0);
        for (var trial = 0; trial < Trials / share; trial++)
        {
            var bytes = sound;
            for (var change = random.Next(3); change >= 0 && bytes.Length > 0; change--)
            {
                var at = random.Next(bytes.Length);
                var next = Math.Min(bytes.Length, at + random.Next(8));
                bytes = random.Next(8) switch
                {
                    0 => bytes[..at],
                    1 => [.. bytes[..at], .. bytes[next..]],
                    > 2 when isText =>
                        [.. bytes[..at], .. Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]),
                            .. bytes[next..]],
                    _ => [.. bytes[..at], (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next(-1, 4)),
                        .. bytes[(at + 1)..]],
                };
            }

            var error = Xunit.Record.Exception(() => read(desk.Save("a", bytes)));
            Assert.True(
                error is null || (error is BadInputException && !error.Message.Contains('\n')),
                $"trial {trial}: {error}\n{(isText ? Encoding.UTF8.GetString(bytes) : Convert.ToHexString(bytes))}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Trials - 1);
    }
}
