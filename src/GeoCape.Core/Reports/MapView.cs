using System.Globalization;
using System.Text;

namespace GeoCape.Core.Reports;

/// <summary>The part of the world that holds some places, with degrees equally wide along its middle.</summary>
internal sealed class MapView
{
    public const double Width = 720, Height = 440;

    /// <summary>The shorelines are too coarse for a closer view.</summary>
    private const double FewestDegrees = 4;
    private const double Margin = 1.2;
    private const int MostLines = 7;

    private static readonly int[] RoundDegrees = [1, 2, 5, 10, 15, 30, 60, 90];

    private readonly double middleLat;
    private readonly double middleLon;
    private readonly double perLat;
    private readonly double perLon;

    /// <param name="places">At least one.</param>
    public MapView(IReadOnlyList<(double Lat, double Lon)> places)
    {
        // The widest stretch of longitudes with no place stays outside, wherever the 180th meridian is.
        var lons = places.Select(place => Math.IEEERemainder(place.Lon, 360)).Order().ToList();
        var (west, east) = lons.Zip(lons.Skip(1), (before, after) => (West: after, East: before + 360))
            .Prepend((West: lons[0], East: lons[^1])).MinBy(view => view.East - view.West);
        var (south, north) = (places.Min(place => place.Lat), places.Max(place => place.Lat));
        (middleLat, middleLon) = ((south + north) / 2, (west + east) / 2);
        var narrowing = Math.Max(0.3, Math.Cos(double.DegreesToRadians(middleLat)));
        perLat = Math.Min(
            Height / Math.Max(FewestDegrees, Margin * (north - south)),
            Width / Math.Max(FewestDegrees, Margin * narrowing * (east - west)));
        perLon = perLat * narrowing;
    }

    public (double X, double Y) Place(double lat, double lon) =>
        (X(middleLon + Math.IEEERemainder(lon - middleLon, 360)), Y(lat));

    public IEnumerable<(double X, string Label)> Meridians() =>
        from lon in Round(middleLon, Width / perLon)
        select (X(lon), Degrees(Math.IEEERemainder(lon, 360), "E", "W"));

    public IEnumerable<(double Y, string Label)> Parallels() =>
        from lat in Round(middleLat, Height / perLat)
        where Math.Abs(lat) <= 90
        select (Y(lat), Degrees(lat, "N", "S"));

    /// <summary>The land in view as one SVG path, with no more detail than shows.</summary>
    public string Land()
    {
        var path = new StringBuilder();
        foreach (var ring in Shorelines.Rings())
        {
            var (west, east) = (ring.Min(point => point.Lon), ring.Max(point => point.Lon));
            for (var turn = -720; turn <= 720; turn += 360)
            {
                if (X(east + turn) > 0 && X(west + turn) < Width && Outline(ring, turn) is [_, _, _, ..] points)
                {
                    path.Append('M').AppendJoin(' ', points.Select(point => $"{point.X} {point.Y}")).Append('Z');
                }
            }
        }

        return path.ToString();
    }

    private static IEnumerable<double> Round(double middle, double span)
    {
        var step = RoundDegrees.FirstOrDefault(degrees => span / degrees <= MostLines, RoundDegrees[^1]);
        for (var at = Math.Ceiling((middle - (span / 2)) / step) * step; at < middle + (span / 2); at += step)
        {
            yield return at;
        }
    }

    private static string Degrees(double value, string positive, string negative) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Math.Abs(value):0}°{(Math.Abs(value) is 0 or 180 ? "" : value > 0 ? positive : negative)}");

    /// <summary>What lies outside is pressed against a frame out of sight, and only corners are kept.</summary>
    private List<(int X, int Y)> Outline((double Lat, double Lon)[] ring, int turn)
    {
        const double Frame = 40;
        var points = new List<(int X, int Y)>();
        foreach (var (lat, lon) in ring)
        {
            var (x, y) = (
                (int)Math.Round(Math.Clamp(X(lon + turn), -Frame, Width + Frame)),
                (int)Math.Round(Math.Clamp(Y(lat), -Frame, Height + Frame)));
            if (points is [.., var before, var last]
                && ((before.X == x && last.X == x) || (before.Y == y && last.Y == y)))
            {
                points[^1] = (x, y);
            }
            else if (points.Count == 0 || points[^1] != (x, y))
            {
                points.Add((x, y));
            }
        }

        return points;
    }

    private double X(double lon) => (Width / 2) + ((lon - middleLon) * perLon);

    private double Y(double lat) => (Height / 2) - ((lat - middleLat) * perLat);
}
