using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Sites;

public sealed class SiteFileTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("id,Latitude (°N),Longitude (°W)\nbay,37.6,76.1")]
    [InlineData("id,lat_n,lon_w\nbay,37.6,76.1")]
    [InlineData("id,North latitude,West longitude\nbay,37.6,76.1")]
    [InlineData("id,lat,lon (degW)\nbay,37.6,-76.1")]
    [InlineData("id,lat (rad),lon (rad)\nbay,0.656244,-1.328196")]
    [InlineData("id,latRadians,lon_rad\nbay,0.656244,-1.328196")]
    [InlineData("List,Num=2\nSite_Name,Longitude(decimal_degrees),Latitude(decimal_degrees)\nbay,-76.1,37.6")]
    [InlineData("id,lat (d m s),lon (d m s)\nbay,37 36 00,-76 06 00")]
    [InlineData("id,lat,lon\nbay,37°36′00″N,76° 5' 60\" W")]
    [InlineData("id,lat,lon\nbay,N 37 36.0,W76:06")]
    [InlineData("id,lat,lon\nbay,37d36m00sN,76-06-00W")]
    [InlineData("id,lat,NS,lon,EW\nbay,37.6,N,76.1,W")]
    [InlineData("id,lat_deg,lat_min,lon_deg,lon_min\nbay,37,36,-76,6")]
    [InlineData("station,latitude,longitude\n,degrees_north,degrees_east\nbay,37.6,-76.1")]
    [InlineData(
        "# STATION_ID | NAME | LOCATION\n#\nbay|Bay buoy|37.600 N 76.100 W (37&#176;35'60\" N 76&#176;6'0\" W)")]
    [InlineData("Station Code,Lat Long,Latitude , Longitude\nbay  ,37° 36' 0.0 N - 76° 6' 0.0 W,37.6,76.1")]
    [InlineData("name,lon/lat\nbay,\"-76.1, 37.6\"")]
    [InlineData("name,location,lat,lon\nbay,Virginia,37.6,-76.1")]
    [InlineData("""[{"name": "bay", "lat": 37.6, "lng": -76.1}]""")]
    public void A_position_reads_the_same_however_it_is_written(string text)
    {
        var site = Assert.Single(desk.ReadSites(text));

        Assert.Equal(("bay", 37.6, -76.1), (site.Id, Math.Round(site.Lat, 4), Math.Round(site.Lon, 4)));
    }

    [Theory]
    [InlineData("id,lat (°S),lon\na,0.5,1")]
    [InlineData("id,lat,lon\na,-0 30,1")]
    [InlineData("id,lat,lon\na,0°30'S,1")]
    [InlineData("id,lat_deg,lat_min,lon\na,-0,30,1")]
    public void Less_than_a_degree_south_keeps_its_sign(string text) => Assert.Equal(-0.5, desk.ReadSites(text)[0].Lat);

    [Fact]
    public void What_is_ambiguous_names_the_option_that_settles_it()
    {
        const string Pair = "id,position\nbay,-76.1 37.6", Mixed = "id,lat,lon (W)\nbay,37.6,76.1\nsea,50,-3";
        const string Unnamed = "buoy,lat,lon\nbay,37.6,-76.1";
        Assert.Contains("--position-order", Refusal(Pair));
        Assert.Contains("--positive-longitude", Refusal(Mixed));
        Assert.Contains("--id-column", Refusal(Unnamed));

        desk.Settings = desk.Settings with { IsLonFirst = true };
        Assert.Equal(-76.1, desk.ReadSites(Pair)[0].Lon);
        desk.Settings = desk.Settings with { IsWestPositive = true };
        Assert.Equal([-76.1, 3], desk.ReadSites(Mixed).Select(site => site.Lon));
        desk.Settings = desk.Settings with { IdColumn = "buoy" };
        Assert.Equal("bay", desk.ReadSites(Unnamed)[0].Id);
    }

    [Theory]
    [InlineData("lattitude", "id, lat, lon; is 'lattitude' a misspelling?")]
    [InlineData("quality", "id, lat, lon")]
    public void Only_a_close_heading_is_taken_for_a_misspelling(string heading, string end) => Assert.EndsWith(
        end, Assert.Throws<BadInputException>(() => desk.ReadSites($"id,{heading},lon\nbay,37,-76")).Message);

    [Fact]
    public void Codes_name_the_stations_where_names_repeat() => Assert.Equal(
        ["a1", "a2"], desk.ReadSites("name,code,lat,lon\nBay,a1,1,2\nBay,a2,1,2").Select(site => site.Id));

    /// <summary>Eight square degrees about 180°, less one whose centre is half a degree to the east.</summary>
    [Theory]
    [InlineData(Samples.GeoJson)]
    [InlineData(Samples.Kml)]
    public void An_outline_lies_at_its_centre_of_area_across_the_date_line_and_less_its_holes(string map)
    {
        var sites = desk.ReadSites(map);

        Assert.Equal([("bay", 37.6, -76.1, 2), ("reef", 11, 179.928571, 1)], sites.Select(site =>
            (site.Id, site.Lat, Math.Round(site.Lon, 6), site.Priority)));
        Assert.Equal(2, Assert.Single(sites[1].Outline).Rings.Count);
    }

    [Fact]
    public void A_closed_line_is_an_outline_and_a_KMZ_file_is_opened()
    {
        var map = "<kml><Placemark><name>a</name><LineString><coordinates>0,0,1,3,0,1,0,3,1,0,0,1</coordinates>"
            + "</LineString></Placemark></kml>";

        var site = SiteFile.Read(desk.Save("a.kmz", Samples.Zip(("doc.kml", map))), desk.Settings)[0];

        Assert.Equal((1, 1, 1), (site.Lat, site.Lon, site.Outline.Count));
    }

    [Fact]
    public void A_workbook_is_a_table() => Assert.Equal(
        ("44013", -70.5),
        SiteFile.Read(desk.Save("a", Samples.Workbook("Buoys", "Station,Lat,Lon", "44013,42,-70.5")), desk.Settings)
            .Select(site => (site.Id, site.Lon)).Single());

    [Fact]
    public void XML_reads_no_outside_entity()
    {
        var other = new Uri(desk.Save("other.txt", "elsewhere"));
        var map = Samples.Kml.Replace("<kml ", $"<!DOCTYPE kml [<!ENTITY name SYSTEM '{other}'>]><kml ")
            .Replace(">bay<", ">&name;<");

        Assert.Contains("undeclared entity 'name'", Refusal(map));
    }

    [Fact]
    public void JSON_in_a_legacy_code_page_gets_the_advice_that_a_table_gets()
    {
        var page = CsvDecoder.EncodingNamed("shift_jis");
        var path = desk.Save("a", Samples.GeoJson.Replace("bay", "表浜"), page);
        Assert.Contains(
            "--encoding", Assert.Throws<BadInputException>(() => SiteFile.Read(path, desk.Settings)).Message);

        Assert.Equal("表浜", SiteFile.Read(path, desk.Settings with { Encoding = page })[0].Id);
    }

    [Theory]
    [InlineData("[283.9, 37.6]", "[402000, 4160000]", "feature 1: 402000, 4160000 is not a longitude and a latitude")]
    [InlineData("[283.9, 37.6]", "\"here\"", "feature 1: its geometry is not valid GeoJSON")]
    [InlineData("\"reef\"", "\"reef\", \"priority\": -1", "feature 2: priority '-1'")]
    public void A_bad_feature_is_refused_by_its_number(string good, string bad, string cause) =>
        Assert.Contains(cause, Refusal(Samples.GeoJson.Replace(good, bad)));

    private string Refusal(string text) => Assert.Throws<BadInputException>(() => desk.ReadSites(text)).Message;
}
