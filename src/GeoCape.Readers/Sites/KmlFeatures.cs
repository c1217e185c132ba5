using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using GeoCape.Core;
using NetTopologySuite.Geometries;
using static GeoCape.Readers.Reading.XmlNodes;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the placemarks of KML, in any version's namespace.</summary>
internal static partial class KmlFeatures
{
    public static List<Feature> Read(XElement root, string source)
    {
        if (root.Name.LocalName is not ("kml" or "Document" or "Folder" or "Placemark"))
        {
            throw Refusal.Of(source, $"this XML ({TerminalText.Quote(root.Name.LocalName)}) is not KML or GPX");
        }

        return
        [
            .. Within(root, "Placemark").Select((mark, index) =>
                new Feature(Shape(mark, $"{source}: placemark {index + 1}"), Properties(mark))),
        ];
    }

    private static List<(string Name, string Value)> Properties(XElement mark) =>
    [
        .. mark.Elements().Where(element => element.Name.LocalName == "name").Select(name => ("name", name.Value)),
        .. Within(mark, "SimpleData").Select(data => (data.Attribute("name")?.Value ?? "", data.Value)),
        .. Within(mark, "Data").Select(data =>
            (data.Attribute("name")?.Value ?? "", Within(data, "value").FirstOrDefault()?.Value ?? "")),
    ];

    private static GeometryCollection? Shape(XElement mark, string source)
    {
        Geometry[] parts =
        [
            .. Within(mark, "Polygon").SelectMany(polygon => Rings(polygon, "outerBoundaryIs").Take(1)
                .Select(shell => new Polygon(shell, [.. Rings(polygon, "innerBoundaryIs")]))),
            .. mark.Descendants()
                .Where(part => part.Name.LocalName is "Point" or "LineString"
                    || (part.Name.LocalName == "LinearRing"
                        && part.Parent!.Name.LocalName is "Placemark" or "MultiGeometry"))
                .Select(part => Coordinates(part, source))
                .Where(points => points.Length > 0)
                .Select(points => points is [var only] ? (Geometry)new Point(only) : new LineString(points)),
        ];
        return parts.Length > 0 ? new GeometryCollection(parts) : null;

        IEnumerable<LinearRing> Rings(XElement polygon, string boundary) => Within(polygon, boundary)
            .SelectMany(side => Within(side, "LinearRing"))
            .Select(ring => Coordinates(ring, source) is [var first, _, _, ..] points
                ? new LinearRing(first.Equals2D(points[^1]) ? points : [.. points, first])
                : throw Refusal.Of(source, "an outline needs three corners or more"));
    }

    /// <summary>
    /// Points are parted by white space, but some programs put commas there, or spaces within a point.
    /// </summary>
    private static Coordinate[] Coordinates(XElement shape, string source)
    {
        var text = Within(shape, "coordinates").FirstOrDefault()?.Value ?? "";
        var points = Split(text).ConvertAll(point => point.Split(',', StringSplitOptions.RemoveEmptyEntries));
        if (points.Exists(point => point.Length is < 2 or > 3))
        {
            points = Split(SpacedComma().Replace(text, ",")).ConvertAll(point => point.Trim(',').Split(','));
        }

        // One run of commas holds triples where every third number is the same height.
        if (points is [{ Length: > 3 } run] && run.Length % 3 == 0 && run.Chunk(3).All(point => point[2] == run[2]))
        {
            points = [.. run.Chunk(3)];
        }

        return
        [
            .. points.Select(point => point.Length is 2 or 3 && Number(point[0]) is { } x && Number(point[1]) is { } y
                ? new Coordinate(x, y)
                : throw Refusal.Of(
                    source, $"{TerminalText.Quote(string.Join(',', point))} is not a longitude and a latitude")),
        ];

        static List<string> Split(string text) =>
            [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Where(point => point != ",")];

        static double? Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) ? number : null;
    }

    [GeneratedRegex(@"(?<!\s)\s*,\s*")]
    private static partial Regex SpacedComma();
}
