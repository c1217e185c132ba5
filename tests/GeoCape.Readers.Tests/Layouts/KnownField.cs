using System.Globalization;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Layouts;

/// <summary>
/// Three hours of a field of five rows and six columns, whose every value differs, on one of several maps. PROJ says
/// where its cells lie.
/// </summary>
/// <param name="Proj">The map for PROJ.</param>
/// <param name="First">The south-western cell on the map.</param>
/// <param name="Step">Between columns; rows are half as far again.</param>
/// <param name="Cf">The map as a grid mapping; empty for plain degrees.</param>
/// <param name="Grib">The map as keys of GRIB; null where GRIB has none for it.</param>
internal sealed record KnownField(string Proj, (double X, double Y) First, double Step, string Cf, string Grib)
{
    public const int Hours = 3, Rows = 5, Columns = 6;

    private const string Degrees = "+R=57.29577951308232", Sphere = "+R=6371229", Round = " earth_radius=6371229.";
    private const string Satellite = "semi_major_axis=6378137. semi_minor_axis=6356752.314 "
        + "perspective_point_height=35786023. longitude_of_projection_origin=-75. grid_mapping_name=\"geostationary\"";

    public static KnownField[] Maps { get; } =
    [
        new($"+proj=eqc {Degrees}", (-3, 30), 1, "", "gridDefinitionTemplateNumber=0"),
        new($"+proj=eqc {Degrees}", (177, -42), 1, "", "gridDefinitionTemplateNumber=0"),
        new($"+proj=ob_tran +o_proj=eqc +o_lat_p=40 +lon_0=10 {Degrees}", (-12, 8), 0.5,
            "grid_mapping_name=\"rotated_latitude_longitude\" grid_north_pole_latitude=40. "
                + "grid_north_pole_longitude=-170.",
            "gridDefinitionTemplateNumber=1,latitudeOfSouthernPoleInDegrees=-40,longitudeOfSouthernPoleInDegrees=10"),
        new($"+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 {Sphere}", (1.8e6, 4e5), 3000,
            "grid_mapping_name=\"lambert_conformal_conic\" standard_parallel=33.,45. "
                + $"latitude_of_projection_origin=39. longitude_of_central_meridian=264.{Round}",
            "gridDefinitionTemplateNumber=30,shapeOfTheEarth=6,Latin1=33000000,Latin2=45000000,LoV=264000000"),
        new("+proj=lcc +lat_1=-35 +lat_0=-35 +lon_0=-65 +ellps=WGS84", (-9e5, -7e5), 5000,
            "grid_mapping_name=\"lambert_conformal_conic\" standard_parallel=-35. "
                + "latitude_of_projection_origin=-35. longitude_of_central_meridian=-65.",
            "gridDefinitionTemplateNumber=30,shapeOfTheEarth=5,Latin1=-35000000,Latin2=-35000000,LoV=295000000,"
                + "projectionCentreFlag=128"),
        new($"+proj=stere +lat_0=-90 +lat_ts=-60 +lon_0=100 {Sphere}", (2e6, 3e6), 5000,
            "grid_mapping_name=\"polar_stereographic\" standard_parallel=-60. latitude_of_projection_origin=-90. "
                + $"straight_vertical_longitude_from_pole=100.{Round}",
            "gridDefinitionTemplateNumber=20,shapeOfTheEarth=6,LaD=-60000000,orientationOfTheGrid=100000000,"
                + "projectionCentreFlag=128"),
        new("+proj=stere +lat_0=90 +k=0.93 +lon_0=-105 +ellps=WGS84", (2e6, -4e6), 5000,
            "grid_mapping_name=\"polar_stereographic\" scale_factor_at_projection_origin=0.93 "
                + "latitude_of_projection_origin=90. straight_vertical_longitude_from_pole=-105.",
            null),
        new($"+proj=merc +lat_ts=20 +lon_0=180 {Sphere}", (-9000, 2e6), 4000,
            $"grid_mapping_name=\"mercator\" standard_parallel=20. longitude_of_projection_origin=180.{Round}",
            "gridDefinitionTemplateNumber=10,shapeOfTheEarth=6,LaD=20000000,orientationOfTheGrid=0"),
        new("+proj=laea +lat_0=54.9 +lon_0=-2.5 +ellps=WGS84", (-9e5, -8e5), 2000,
            "grid_mapping_name=\"lambert_azimuthal_equal_area\" latitude_of_projection_origin=54.9 "
                + "longitude_of_projection_origin=-2.5",
            "gridDefinitionTemplateNumber=140,shapeOfTheEarth=5,standardParallel=54900000,centralLongitude=-2500000"),
        new("+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=WGS84", (-3e6, 3.6e6), 2004,
            $"{Satellite} sweep_angle_axis=\"x\"", null),
        new("+proj=geos +h=35786023 +lon_0=-75 +sweep=y +ellps=WGS84", (3e6, -3.6e6), 3000,
            $"{Satellite} fixed_angle_axis=\"x\"", null),
    ];

    public bool IsInDegrees => Proj.Contains(Degrees);

    public static int Percent(int hour, int row, int column) => 2 + (30 * hour) + (Columns * row) + column;

    public double X(int column) => First.X + (Step * column);

    public double Y(int row) => First.Y + (1.5 * Step * row);

    /// <summary>Each cell's position, row by row, moved by a part of a step.</summary>
    public List<Site> Places(Desk desk, double shift = 0)
    {
        var cells = Enumerable.Range(0, Rows * Columns)
            .Select(cell => $"{X(cell % Columns) + (shift * Step)} {Y(cell / Columns) - (shift * Step)}\n");
        var lines = desk.Run("proj", ["-I", "-f", "%.7f", .. Proj.Split(' '), desk.Save("xy", string.Concat(cells))]);
        return
        [
            .. lines.Trim().Split('\n')
                .Select(line => Array.ConvertAll(line.Split('\t'), n => double.Parse(n, CultureInfo.InvariantCulture)))
                .Select((place, cell) => new Site($"{cell}", place[1], place[0])),
        ];
    }

    /// <summary>Reads a file at every cell and every hour, and at a place and a time that it does not reach.</summary>
    public void AssertReadFrom(Desk desk, string path, string layout)
    {
        desk.Sites = [.. Places(desk, 0.3), Places(desk, -0.7)[0] with { Id = "outside" }];
        var error = Xunit.Record.Exception(() =>
        {
            var read = desk.Read(path).BySite;
            Assert.DoesNotContain("outside", read.Keys);
            for (var cell = 0; cell < Rows * Columns; cell++)
            {
                Assert.Equal(
                    [null, .. Enumerable.Range(0, Hours).Select(hour => Percent(hour, 0, cell)), null],
                    Enumerable.Range(-1, Hours + 2).Select(hour => read[$"{cell}"].At(Desk.Noon.AddHours(hour + 0.5)))
                        .Select(reading => reading.Cover is { } cover ? (int?)Math.Round(100 * cover) : null));
            }
        });
        Assert.True(error is null, $"{error?.Message}\n{layout}");
    }
}
