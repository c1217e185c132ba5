using GeoCape.Core;
using GeoCape.Core.Forecast;
using NetTopologySuite.Geometries;

namespace GeoCape.Readers.Sites;

/// <summary>Makes a site of a shape on a map.</summary>
internal static class Shapes
{
    /// <summary>A site with no id yet, at the centre of the area; with no area, of the lines or the points.</summary>
    /// <param name="shape">With x as the longitude. A line that ends where it began is an outline.</param>
    /// <param name="source">Names it in messages.</param>
    public static Site Locate(Geometry shape, string source)
    {
        foreach (var point in shape.Coordinates.Where(point =>
            point is not { X: >= -360 and <= 360, Y: >= -90 and <= 90 }))
        {
            throw Refusal.Of(source, $"{point.X}, {point.Y} is not a longitude and a latitude in degrees; "
                + "export the map in WGS 84 (EPSG:4326), longitude first");
        }

        var simple = Simple(shape).Where(part => !part.IsEmpty).ToList();
        if (simple.Count == 0)
        {
            throw Refusal.Of(source, "it has no coordinates");
        }

        var near = simple[0].Coordinate.X;
        var flat = simple.ConvertAll<Geometry>(part => part switch
        {
            Polygon area => Area(area.Shell, area.Holes),
            LineString { IsClosed: true, NumPoints: >= 4 } ring => Area(ring, []),
            LineString line => new LineString(Unwrap(line, near)),
            _ => new Point(Unwrap(part, near)[0]),
        });
        var centre = new GeometryCollection([.. flat]).Centroid;
        return new Site("", Math.Round(centre.Y, 9), Math.Round(Math.IEEERemainder(centre.X, 360), 9))
        {
            Outline =
            [
                .. flat.OfType<Polygon>().Where(area => area.Area > 0).Select(area => new OutlinePart(
                    [.. area.Holes.Prepend(area.Shell).Select(ring => Array.ConvertAll(ring.Coordinates, LatLon))])),
            ],
        };

        Polygon Area(LineString outer, LineString[] holes)
        {
            var shell = Ring(outer, near);
            return new Polygon(shell, Array.ConvertAll(holes, hole => Ring(hole, shell.EnvelopeInternal.Centre.X)));
        }

        LinearRing Ring(LineString ring, double around) =>
            Unwrap(ring, around) is var points && (points.Length == 0 || points[0].Equals2D(points[^1]))
                ? new LinearRing(points)
                : throw Refusal.Of(source, "its outline goes round a pole, or has an edge of more than 180 degrees");
    }

    private static (double Lat, double Lon) LatLon(Coordinate point) => (point.Y, point.X);

    private static IEnumerable<Geometry> Simple(Geometry shape) =>
        shape is GeometryCollection many ? many.Geometries.SelectMany(Simple) : [shape];

    /// <summary>Moves longitudes by whole turns so that each edge takes the short way, across 180° or 0°.</summary>
    private static Coordinate[] Unwrap(Geometry line, double near) => Array.ConvertAll(line.Coordinates, point =>
    {
        near = point.X + (360 * Math.Round((near - point.X) / 360));
        return new Coordinate(near, point.Y);
    });
}
