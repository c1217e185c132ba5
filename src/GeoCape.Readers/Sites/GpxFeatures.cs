using System.Xml.Linq;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using NetTopologySuite.Geometries;
using static GeoCape.Readers.Reading.XmlNodes;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the waypoints of GPX 1.0 or 1.1; where it has none, its routes and tracks.</summary>
internal static class GpxFeatures
{
    public static List<Feature> Read(XElement root, string source, Action<string> warn)
    {
        var (waypoints, lines) =
            (Within(root, "wpt").ToList(), Within(root, "rte").Concat(Within(root, "trk")).ToList());
        if (waypoints.Count > 0 && lines.Count > 0)
        {
            warn($"{source}: its waypoints are the sites, and its routes and tracks are left out");
        }

        return [.. (waypoints.Count > 0 ? waypoints : lines).Select((item, index) => new Feature(
            Shape(item, $"{source}: feature {index + 1}"),
            [.. item.Elements().Where(child => child.Name.LocalName == "name").Select(name => ("name", name.Value))]))];
    }

    private static Geometry? Shape(XElement item, string place)
    {
        Coordinate[] points =
        [
            .. item.DescendantsAndSelf().Where(one => one.Name.LocalName is "wpt" or "rtept" or "trkpt")
                .Select(point => new Coordinate(Degrees(point, "lon"), Degrees(point, "lat"))),
        ];
        return points switch { [] => null, [var only] => new Point(only), _ => new LineString(points) };

        double Degrees(XElement point, string name) => TypedNumbers.Number(point.Attribute(name)?.Value.Trim() ?? "")
            ?? throw Refusal.Of(place, $"a point has no number for {name}");
    }
}
