using System.Globalization;
using System.IO.Compression;

namespace GeoCape.Core.Reports;

/// <summary>The outlines of land and lakes, from Natural Earth (public domain) by way of tools/shorelines.</summary>
internal static class Shorelines
{
    public const string Credit = "Shorelines: Natural Earth";

    private const double StepsPerDegree = 25;

    /// <summary>Closed rings, to be filled by the even-odd rule. A ring's longitudes run on past ±180°.</summary>
    public static IEnumerable<(double Lat, double Lon)[]> Rings()
    {
        var packed = typeof(Shorelines).Assembly.GetManifestResourceStream(typeof(Shorelines), "shorelines.txt.gz")!;
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        while (reader.ReadLine()?.Split(' ') is { } steps)
        {
            var (ring, east, north) = (new (double, double)[steps.Length / 2], 0, 0);
            for (var index = 0; index < ring.Length; index++)
            {
                east += int.Parse(steps[2 * index], CultureInfo.InvariantCulture);
                north += int.Parse(steps[(2 * index) + 1], CultureInfo.InvariantCulture);
                ring[index] = (north / StepsPerDegree, east / StepsPerDegree);
            }

            yield return ring;
        }
    }
}
