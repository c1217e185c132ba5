using System.Globalization;
using GeoCape.Core;
using GeoCape.Readers.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.Readers.Tests.Grib;

public sealed class GribTests : IDisposable
{
    /// <summary>Has 34 in the bay's cell, at 38 N 284 E.</summary>
    private static readonly Grib2 Slope = new() { Value = (lat, lon) => (10 * (lat % 5)) + (lon % 10) };

    private readonly Desk desk = new();

    // The tools bring the library with them.
    public GribTests() => RequiredTool.Find("grib_set");

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(0, 40, 280)]
    [InlineData(64, 36, 280)]
    [InlineData(128, 40, 287)]
    [InlineData(32, 40, 280)]
    [InlineData(16, 41, 280)]
    public void The_nearest_cell_is_found_in_every_order_of_scanning(int scanning, int lat, int lon) =>
        Assert.Equal("0=0.34", Series(Slope with { Scanning = scanning, First = (lat, lon) }));

    [Theory]
    [InlineData(356, 8, -1.2, "0=0.39")]
    [InlineData(0, 360, -0.4, "0=0.3")]
    [InlineData(180, 360, 179.4, "0=0.39")]
    public void A_grid_may_cross_zero_or_go_round(int first, int columns, double lon, string series)
    {
        desk.Sites = [new("a", 38, lon)];

        Assert.Equal(series, Series(Slope with { First = (40, first), Size = (5, columns) }));
    }

    [Theory]
    [InlineData("packingType=grid_ccsds")]
    [InlineData("packingType=grid_jpeg")]
    [InlineData("packingType=grid_second_order")]
    [InlineData("edition=1")]
    public void Other_packings_and_the_first_edition_read_the_same(string change)
    {
        desk.Save("plain", Grib2.File(Slope with { Centre = 98, Parameter = (6, 192), LevelType = 1, Decimals = 2 }));
        desk.Run("grib_set", "-s", "localTablesVersion=1,typeOfSecondFixedSurface=8", "plain", "scaled");

        // ecCodes 2.28 writes wrong CCSDS where there is a decimal scale.
        desk.Run("grib_set", "-r", "-s", "decimalScaleFactor=0,bitsPerValue=16", "scaled", "local");
        desk.Run("grib_set", "-r", "-s", change, "local", "changed");

        Assert.Equal(
            0.34, desk.Read(Path.Combine(desk.Folder, "changed")).BySite["bay"].At(Desk.Noon).Cover.Value, 0.002);
    }

    [Fact]
    public void A_projected_grid_gives_the_cells_that_ecCodes_finds_nearest()
    {
        desk.Save("plain", Grib2.File(Slope with { Scanning = 64, First = (36, 280) }));
        desk.Run(
            "grib_set", "-s",
            "gridDefinitionTemplateNumber=30,shapeOfTheEarth=6,Nx=8,Ny=5,latitudeOfFirstGridPoint=36000000,"
                + "longitudeOfFirstGridPoint=280000000,LaD=25000000,LoV=265000000,Latin1=25000000,Latin2=25000000,"
                + "Dx=90000000,Dy=90000000,scanningMode=64",
            "plain", "cone");
        desk.Sites = [new("a", 37.6, -76.1), new("b", 36.3, -79.2), new("c", 38.1, -73.9), new("far", 45, -76)];

        var forecast = desk.Read(Path.Combine(desk.Folder, "cone"));

        Assert.All(desk.Sites[..3], site => Assert.Equal(
            double.Parse(
                desk.Run("grib_get", "-l", $"{site.Lat},{site.Lon + 360},1", "cone"),
                CultureInfo.InvariantCulture),
            100 * forecast.BySite[site.Id].At(Desk.Noon).Cover.Value,
            1e-3));
        Assert.Contains("outside the forecast's grid, and so with no reading: 'far'", Assert.Single(desk.Warnings));
    }

    [Theory]
    [InlineData("", 6, 0.4)]
    [InlineData("total-mean", 3, 0.3)]
    [InlineData("low", 6, 0.2)]
    public void The_total_at_an_instant_is_chosen_among_layers_and_means(string variable, int hour, double cover)
    {
        desk.Settings = desk.Settings with { Variable = variable == "" ? null : variable };

        var path = desk.Save("a", Grib2.File(
            Grib2.Even(99) with { Parameter = (0, 0), LevelType = 103 },
            Grib2.Even(10) with { LevelType = 100, StepMinutes = 360 },
            Grib2.Even(20) with { LevelType = 214, StepMinutes = 360 },
            Grib2.Even(30) with { LevelType = 200, MeanMinutes = 360 },
            Grib2.Even(40) with { StepMinutes = 360 },
            Grib2.Even(50) with { LevelType = 244, StepMinutes = 360 }));

        Assert.Equal(cover, desk.Read(path).BySite["bay"].At(Desk.Noon.AddHours(hour)).Cover);
    }

    [Fact]
    public void Means_hold_over_their_periods_and_those_with_one_start_are_taken_apart() => Assert.Equal(
        "0=0.2 3=0.8 6=0.1",
        Series(
            Grib2.Even(50) with { MeanMinutes = 360 },
            Grib2.Even(20) with { MeanMinutes = 180 },
            Grib2.Even(10) with { StepMinutes = 360, MeanMinutes = 180 }));

    [Theory]
    [InlineData("typeOfGeneratingProcess=7")]
    [InlineData("productDefinitionTemplateNumber=86")]
    [InlineData("productDefinitionTemplateNumber=2,derivedForecast=4")]
    [InlineData("centre=98,setLocalDefinition=1,marsType=es")]
    public void A_statistic_is_no_cover(string change) => Assert.Contains("is no cover", desk.Refusal(Changed(change)));

    [Theory]
    [InlineData("productDefinitionTemplateNumber=1,perturbationNumber=1,typeOfEnsembleForecast=", 2, 3)]
    [InlineData("productDefinitionTemplateNumber=60,perturbationNumber=", 1, 2)]
    public void Members_differ_by_number_or_by_sign(string change, int first, int second) => Assert.Equal(
        "0=0.3",
            desk.Series(Changed($"{change}{first}", Grib2.Even(20)), Changed($"{change}{second}", Grib2.Even(40))));

    [Fact]
    public void A_Gaussian_grid_may_be_scanned_by_column() => Assert.Equal("0=0.34", desk.Series(Changed(
        "gridDefinitionTemplateNumber=40,N=90,scanningMode=32", Slope with { Scanning = 32 })));

    [Fact]
    public void A_satellites_mask_lies_where_ecCodes_puts_it()
    {
        var path = Changed(
            "discipline=3,parameterCategory=0,parameterNumber=7,gridDefinitionTemplateNumber=90,shapeOfTheEarth=5,"
                + "Nx=8,Ny=5,longitudeOfSubSatellitePoint=41500000,dx=11,dy=11,Xp=3000,Yp=3000,Nr=6610700,Xo=0,Yo=0,"
                + "scanningMode=0",
            Slope with { Value = (lat, lon) => (lat + lon) % 3 });
        var cells = desk.Run("grib_get_data", path).Trim().Split('\n').Skip(1).Select(line => Array.ConvertAll(
            line.Split(' ', StringSplitOptions.RemoveEmptyEntries), n => double.Parse(n, CultureInfo.InvariantCulture)))
            .ToList();
        desk.Sites = [.. cells.Select((cell, at) => new Core.Forecast.Site($"{at}", cell[0], cell[1]))];

        var read = desk.Read(path).BySite;

        Assert.Equal(
            cells.Select(cell => cell[2] == 2 ? 1.0 : 0),
            desk.Sites.Select(site => read[site.Id].At(Desk.Noon.AddMinutes(30)).Cover.Value));
    }

    [Fact]
    public void The_newest_run_counts_and_members_are_averaged()
    {
        var earlier = Grib2.Even(10) with { Run = Desk.Noon.AddHours(-6), StepMinutes = 360 };
        Grib2[] fields =
        [
            Grib2.Even(60) with { StepMinutes = 60, Member = 1 }, Grib2.Even(80) with { StepMinutes = 60, Member = 2 },
            earlier, earlier with { StepMinutes = 420 },
        ];
        Assert.Equal("0=0.1 1=0.7", Series(fields));

        desk.Settings = desk.Settings with { Member = 2 };
        Assert.Equal("1=0.8", Series(fields));
    }

    [Fact]
    public void A_hole_in_the_bitmap_and_a_missing_hour_are_gaps()
    {
        var hours = ((int[])[0, 1, 2, 3, 6, 7]).Select(hour =>
            new Grib2 { StepMinutes = 60 * hour, Value = (lat, _) => hour == 1 && lat == 38 ? null : 50 });

        Assert.Equal("0=0.5 1= 2=0.5 3=0.5 4= 6=0.5 7=0.5", Series([.. hours]));
    }

    [Fact]
    public void Fields_may_share_a_message_behind_a_bulletins_heading()
    {
        var message = Grib2.Message(Grib2.Even(1) with { Parameter = (2, 2) }, Slope, Slope with { StepMinutes = 60 });

        Assert.Equal("0=0.34 1=0.34", desk.Series(desk.Save("a", [.. "YAUZ98 KWBN\r\r\n"u8, .. message, 0, 0])));
    }

    [Fact]
    public void A_file_with_no_total_is_refused_alone_and_passed_over_among_others()
    {
        var layers = desk.Save("a", Grib2.File(Slope with { LevelType = 214 }));
        Assert.EndsWith(
            "no total cloud cover in its 1 GRIB message; --cloud-variable can name 'low'", desk.Refusal(layers));

        Assert.Equal("0=0.34", desk.Series(layers, desk.Save("b", Grib2.File(Slope))));
        Assert.StartsWith("passing over", Assert.Single(desk.Warnings));
    }

    [Fact]
    public void A_file_that_is_cut_off_anywhere_is_refused()
    {
        var whole = Grib2.File(Slope with { Parameter = (0, 0) }, Slope);

        Assert.All(
            Enumerable.Range((whole.Length / 2) + 1, (whole.Length / 2) - 1),
            length => Assert.Contains("cut off", desk.Refusal(desk.Save("a", whole[..length]))));
    }

    /// <summary>Some of these make ecCodes abort, which must end its process and not this one.</summary>
    [Fact]
    public void Damage_within_a_message_gives_a_cover_or_one_line()
    {
        var (random, refused) = (new Random(14), 0);
        for (var trial = 0; trial < 25; trial++)
        {
            var bytes = Grib2.File(Slope);
            for (var change = 0; change < 3; change++)
            {
                bytes[random.Next(42, 170)] = (byte)random.Next(256);
            }

            var error = Xunit.Record.Exception(() => desk.Read(desk.Save("a", bytes)));
            Assert.True(error is null or BadInputException, $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 5, 24);
    }

    private string Changed(string keys, Grib2 field = null)
    {
        var path = Path.Combine(desk.Folder, Path.GetRandomFileName());
        desk.Run("grib_set", "-s", keys, desk.Save("plain", Grib2.File(field ?? Slope)), path);
        return path;
    }

    private string Series(params Grib2[] fields) => desk.Series(desk.Save("a.grib", Grib2.File(fields)));
}
