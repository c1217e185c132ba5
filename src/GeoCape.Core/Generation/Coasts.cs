using GeoCape.Core.Sky;

namespace GeoCape.Core.Generation;

internal readonly record struct Site(string Id, double Lat, double Lon);

/// <summary>A rough outline of the waters off the United States, along which scenes are spread evenly.</summary>
internal static class Coasts
{
    private static readonly (string Name, (double Lat, double Lon)[] Line)[] Outlines =
    [
        ("pacific", [(48.2, -125.2), (44.5, -124.8), (40.4, -124.9), (37.6, -123.2), (34.4, -121.0), (32.6, -117.9)]),
        ("gulf",
            [(26.1, -96.7), (27.8, -96.5), (29.0, -93.8), (28.6, -89.6), (29.8, -86.9), (29.0, -83.8), (25.1, -81.9)]),
        ("atlantic",
        [
            (24.9, -79.9), (28.5, -80.0), (31.2, -80.6), (33.4, -77.8), (35.2, -75.0), (37.6, -75.0), (40.1, -73.3),
            (41.1, -69.6), (43.1, -69.8), (44.3, -67.0),
        ]),
        ("lakes", [(47.1, -91.0), (47.4, -86.4), (45.2, -82.8), (42.1, -81.6), (43.7, -77.0)]),
        ("caribbean", [(18.6, -68.2), (18.7, -65.6), (17.6, -64.4), (17.7, -66.8)]),
    ];

    public static IEnumerable<Site> Sites(int count)
    {
        var legs = Outlines
            .SelectMany(coast => coast.Line.Zip(coast.Line.Skip(1), (from, to) =>
                (coast.Name, From: from, To: to, Length: Globe.DegreesBetween(from, to))))
            .ToArray();
        var spacing = legs.Sum(leg => leg.Length) / count;
        var numbers = new Dictionary<string, int>();
        var along = spacing / 2;
        foreach (var (name, from, to, length) in legs)
        {
            for (; along < length; along += spacing)
            {
                numbers[name] = numbers.GetValueOrDefault(name) + 1;
                yield return new Site(
                    $"{name}-{numbers[name]:00}",
                    Math.Round(double.Lerp(from.Lat, to.Lat, along / length), 3),
                    Math.Round(double.Lerp(from.Lon, to.Lon, along / length), 3));
            }

            along -= length;
        }
    }
}
