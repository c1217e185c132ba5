using System.IO.Compression;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Sites;

/// <summary>Shapefiles and GeoPackages are written and projected by GDAL.</summary>
public sealed class MapFormatTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("a.shp", 4269, 37.6, -76.1)]
    [InlineData("a.shp", 32618, 37.6, -76.1)]
    [InlineData("a.shp", 2284, 37.6, -76.1)]
    [InlineData("a.shp", 5070, 37.6, -76.1)]
    [InlineData("a.shp", 3857, 37.6, -76.1)]
    [InlineData("a.shp", 3035, 43.3, 5.4)]
    [InlineData("a.shp", 3577, -33.9, 151.2)]
    [InlineData("a.shp", 3112, -33.9, 151.2)]
    [InlineData("a.gpkg", 4326, 37.6, -76.1)]
    [InlineData("a.gpkg", 3857, 37.6, -76.1)]
    [InlineData("a.gpkg", 3395, 37.6, -76.1)]
    [InlineData("a.gpkg", 2284, 37.6, -76.1)]
    [InlineData("a.gpkg", 2193, -41.3, 174.8)]
    [InlineData("a.gpkg", 28992, 53.2, 5.4)]
    [InlineData("a.gpkg", 4807, 43.3, 5.4)]
    [InlineData("a.geojson", 32756, -33.9, 151.2)]
    public void A_map_is_brought_back_to_degrees(string name, int system, double lat, double lon)
    {
        var site = Assert.Single(SiteFile.Read(Convert(name, lat, lon, "-t_srs", $"EPSG:{system}"), desk.Settings));

        Assert.Equal(("Bahía", 2), (site.Id, site.Priority));
        Assert.Single(site.Outline);
        Assert.Equal(lat, site.Lat, 0.002);
        Assert.Equal(lon, site.Lon, 0.002);
    }

    [Fact]
    public void A_projection_that_is_not_known_is_refused_by_name() =>
        Assert.Matches("Robinson.*export the map in WGS 84", Refusal(Convert("a.shp", 10, 10, "-t_srs", "ESRI:54030")));

    [Fact]
    public void A_shapefile_may_be_zipped_among_notes_or_lack_its_table()
    {
        var path = Convert("a.shp", 37.6, -76.1, "-t_srs", "EPSG:32618");
        using var zipped = new MemoryStream();
        ZipFile.CreateFromDirectory(desk.Folder, zipped);
        File.Delete(Path.ChangeExtension(path, ".dbf"));

        Assert.Equal(("Bahía", 37.6), Read(desk.Save("b/a.zip", zipped.ToArray())));
        Assert.Equal(("feature-1", 37.6), Read(path));
    }

    [Fact]
    public void One_of_several_layers_must_be_named()
    {
        Convert("a.gpkg", 10, 10, "-nln", "near");
        var path = Convert("a.gpkg", 20, 20, "-nln", "far", "-update");
        Assert.Contains("--layer must name one of its layers", Refusal(path));

        desk.Settings = desk.Settings with { Layer = "far" };
        Assert.Equal(("Bahía", 20), Read(path));
    }

    [Theory]
    [InlineData("a.shp", "a.shp")]
    [InlineData("a.shp", "a.dbf")]
    [InlineData("a.shp", "a.prj")]
    [InlineData("a.gpkg", "a.gpkg")]
    public void A_cut_off_file_is_refused_and_a_damaged_one_gives_sites_or_one_line(string name, string part)
    {
        var path = Convert(name, 37.6, -76.1, "-t_srs", "EPSG:32618");
        var (sound, random) = (File.ReadAllBytes(Path.Combine(desk.Folder, part)), new Random(1));
        desk.Save(part, sound[..(sound.Length * 2 / 3)]);
        Assert.Matches("cut off|damaged", Refusal(path));

        for (var trial = 0; trial < 60; trial++)
        {
            var bytes = sound.ToArray();
            for (var change = 0; change <= bytes.Length / 200; change++)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            desk.Save(part, bytes);
            var error = Xunit.Record.Exception(() => SiteFile.Read(path, desk.Settings));
            Assert.True(error is null or BadInputException, $"trial {trial}: {error}");
        }
    }

    [Theory]
    [InlineData("""<wpt lat="37.6" lon="-76.1"><name>bay</name></wpt><trk><name>walk</name></trk>""", 0)]
    [InlineData("""
        <rte><name>bay</name><rtept lat="37" lon="-76"><name>x</name></rtept><rtept lat="37.9" lon="-77"/>
        <rtept lat="37.9" lon="-75"/><rtept lat="37" lon="-76"/></rte>
        """, 1)]
    public void GPX_gives_its_waypoints_or_else_its_lines(string content, int outlines)
    {
        var site = Assert.Single(desk.ReadSites($"<gpx xmlns='http://www.topografix.com/GPX/1/1'>{content}</gpx>"));

        Assert.Equal(("bay", 37.6, outlines), (site.Id, site.Lat, site.Outline.Count));
    }

    [Fact]
    public void The_Weather_Services_stations_are_named_by_their_identifier() => Assert.Equal(
        "KCMH",
        Assert.Single(desk.ReadSites("""
            {"features": [{"id": "https://example.org/KCMH", "geometry": {"type": "Point", "coordinates": [-82, 40]},
              "properties": {"@id": "https://example.org/KCMH", "stationIdentifier": "KCMH", "name": "Columbus"}}]}
            """)).Id);

    private (string, double) Read(string path) =>
        SiteFile.Read(path, desk.Settings) is [Site site] ? (site.Id, Math.Round(site.Lat, 3)) : default;

    private string Refusal(string path) =>
        Assert.Throws<BadInputException>(() => SiteFile.Read(path, desk.Settings)).Message;

    /// <summary>A square around a place.</summary>
    private string Convert(string name, double lat, double lon, params string[] options)
    {
        var corners = ((int[])[0, 1, 3, 2, 0])
            .Select(at => $"[{lon - 0.1 + (at % 2 * 0.2)}, {lat - 0.1 + (at / 2 * 0.2)}]");
        var plain = desk.Save("plain.json", $$$"""
            {"type": "Feature", "properties": {"name": "Bahía", "priority": 2},
             "geometry": {"type": "Polygon", "coordinates": [[{{{string.Join(',', corners)}}}]]}}
            """);
        desk.Run("ogr2ogr", [.. options, name, plain]);
        return Path.Combine(desk.Folder, name);
    }
}
