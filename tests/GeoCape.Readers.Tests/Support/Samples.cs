using System.IO.Compression;
using System.Text;

namespace GeoCape.Readers.Tests.Support;

/// <summary>One forecast for the bay in each text format, and one list of sites in each.</summary>
internal static class Samples
{
    /// <summary>What each of the forecasts says.</summary>
    public const string Series = "0=0.1 1=0.1 2=0.9";

    public const string Table =
        "scene,time,cover\nbay,2026-05-12T12:00Z,0.1\nbay,2026-05-12T13:00Z,0.1\nbay,2026-05-12T14:00Z,0.9\n";

    public const string OpenMeteo = """
        {"latitude": 37.62, "longitude": -76.08, "utc_offset_seconds": -14400, "timezone": "America/New_York",
         "hourly_units": {"time": "iso8601", "cloud_cover": "%"},
         "hourly": {"time": ["2026-05-12T08:00", "2026-05-12T09:00", "2026-05-12T10:00"],
                    "cloud_cover_low": [0, 0, 0], "cloud_cover": [10, 10, 90]}}
        """;

    public const string OpenMeteoCsv = """
        location_id,latitude,longitude,utc_offset_seconds,timezone
        0,52.5,13.4,0,GMT
        1,37.62,-76.08,32400,Asia/Tokyo

        location_id,time,cloud_cover_low (%),cloud_cover (%)
        0,2026-05-12T12:00,0,55
        1,2026-05-12T21:00,0,10
        1,2026-05-12T22:00,0,10
        1,2026-05-12T23:00,0,90
        """;

    public const string WeatherService = """
        {"type": "Feature", "geometry": {"type": "Polygon", "coordinates":
           [[[-76.11, 37.61], [-76.11, 37.59], [-76.09, 37.59], [-76.09, 37.61], [-76.11, 37.61]]]},
         "properties": {"updateTime": "2026-05-12T09:15:00+00:00", "skyCover": {"uom": "wmoUnit:percent", "values": [
           {"validTime": "2026-05-12T12:00:00+00:00/PT2H", "value": 10},
           {"validTime": "2026-05-12T14:00:00+00:00/PT1H", "value": 90}]}}}
        """;

    public const string MetNorway = """
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [-76.1, 37.6, 0]},
         "properties": {"meta": {"updated_at": "2026-05-12T10:30:00Z", "units": {"cloud_area_fraction": "%"}},
          "timeseries": [
           {"time": "2026-05-12T12:00:00Z", "data": {"instant": {"details": {"cloud_area_fraction": 10.0}}}},
           {"time": "2026-05-12T13:00:00Z", "data": {"instant": {"details": {"cloud_area_fraction": 10.0}}}},
           {"time": "2026-05-12T14:00:00Z", "data": {"instant": {"details": {"cloud_area_fraction": 90.0}}}}]}}
        """;

    public const string Mosmix = """
        <k:kml xmlns:k="http://www.opengis.net/kml/2.2" xmlns:d="https://example.org/dwd"><k:Document>
         <d:IssueTime>2026-05-12T09:00:00.000Z</d:IssueTime><d:TimeStep>2026-05-12T12:00:00.000Z</d:TimeStep>
         <d:TimeStep>2026-05-12T13:00:00.000Z</d:TimeStep><d:TimeStep>2026-05-12T14:00:00.000Z</d:TimeStep>
         <k:Placemark><d:Forecast d:elementName="Nl"><d:value> 0 - 0</d:value></d:Forecast>
          <d:Forecast d:elementName="N"><d:value> 10.00 10.00 90.00</d:value></d:Forecast>
          <k:Point><k:coordinates>-76.1,37.6,3.0</k:coordinates></k:Point></k:Placemark></k:Document></k:kml>
        """;

    public const string Tmy3 = """
        700000,"BAY, SHORE",VA,-5.0,37.600,-76.100,3
        Date (MM/DD/YYYY),Time (HH:MM),TotCld (tenths),TotCld source,OpqCld (tenths)
        05/12/2026,07:00,1,A,0
        05/12/2026,08:00,1,A,0
        05/12/2026,09:00,9,A,0
        """;

    public const string GeoJson = """
        {"type": "FeatureCollection", "name": "coast", "features": [
         {"type": "Feature", "properties": {"id": 1, "name": "bay", "priority": 2},
          "geometry": {"type": "Point", "coordinates": [283.9, 37.6]}},
         {"type": "Feature", "properties": {"id": 2, "name": "reef"}, "geometry": {"type": "Polygon", "coordinates": [
           [[178, 10], [-178, 10], [-178, 12], [178, 12], [178, 10]],
           [[-180, 10.5], [-179, 10.5], [-179, 11.5], [-180, 11.5], [-180, 10.5]]]}}]}
        """;

    public const string Kml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>coast</name>
         <Placemark><name>bay</name><ExtendedData><Data name="priority"><value>2</value></Data></ExtendedData>
          <Point><coordinates>-76.1, 37.6, 0</coordinates></Point></Placemark>
         <Placemark><name>reef</name><Polygon>
          <outerBoundaryIs><LinearRing><coordinates>178,10 -178,10 -178,12 178,12</coordinates>
          </LinearRing></outerBoundaryIs>
          <innerBoundaryIs><LinearRing><coordinates>180,10.5,1 ,181,10.5,1 ,181,11.5,1 ,180,11.5,1 ,180,10.5,1
          </coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark>
        </Folder></kml>
        """;

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A workbook of one sheet. A cell that begins with @ is a day number, and with % a percentage.</summary>
    public static byte[] Workbook(params string[] rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Kinds = $"{Schemas}/officeDocument/2006/relationships";
        var cells = rows.Select(row => "<row>" + string.Concat(row.Split(',').Select(cell => cell switch
        {
            ['@' or '%', .. var number] => $"<c s='{(cell[0] == '@' ? 1 : 2)}'><v>{number}</v></c>",
            [>= '0' and <= '9' or '-', ..] => $"<c><v>{cell}</v></c>",
            _ => $"<c t='inlineStr'><is><t>{cell}</t></is></c>",
        })) + "</row>");
        return Zip(
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Kinds}'>"
                    + $"<sheets><sheet name='a' sheetId='1' r:id='s'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns='{Schemas}/package/2006/relationships'>
                <Relationship Id='s' Type='{Kinds}/worksheet' Target='worksheets/sheet1.xml'/>
                <Relationship Id='t' Type='{Kinds}/styles' Target='styles.xml'/></Relationships>
                """),
            ("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/>"
                    + $"<xf numFmtId='9'/></cellXfs></styleSheet>"),
            ("xl/worksheets/sheet1.xml",
                $"<worksheet {Main}><sheetData>{string.Concat(cells)}</sheetData></worksheet>"));
    }
}
