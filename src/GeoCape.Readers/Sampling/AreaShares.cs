using GeoCape.Core.Forecast;

namespace GeoCape.Readers.Sampling;

/// <summary>Shares an outline's area on the sphere among the cells of a grid, strip by strip.</summary>
internal static class AreaShares
{
    /// <summary>Each part is cut into so many strips, and more where the grid's own edges are known.</summary>
    private const int Strips = 128;

    /// <returns>Each cell's share, of 1 in all; the cell -1 has what lies outside the grid.</returns>
    public static Dictionary<int, double> Of(IReadOnlyList<OutlinePart> outline, IGrid grid)
    {
        var areas = new Dictionary<int, double>();
        foreach (var part in outline)
        {
            var shell = part.Rings[0];
            var (south, north) = (shell.Min(point => point.Lat), shell.Max(point => point.Lat));
            var width = shell.Max(point => point.Lon) - shell.Min(point => point.Lon);
            var cuts = Cuts(south, north, Even(south, north, Strips).Concat(grid.LatEdges(south, north) ?? []));
            double[] middles = [.. cuts.Zip(cuts.Skip(1), (low, high) => (low + high) / 2)];
            foreach (var (strip, crossings) in Crossings(part, middles).Index())
            {
                var height = double.SinPi(cuts[strip + 1] / 180) - double.SinPi(cuts[strip] / 180);
                foreach (var inside in crossings.Order().Chunk(2).Where(pair => pair.Length == 2))
                {
                    var (west, east) = (inside[0], inside[1]);
                    var edges = Cuts(
                        west,
                        east,
                        grid.LonEdges(west, east)
                            ?? Even(west, east, (int)Math.Ceiling(Strips * (east - west) / width)));
                    for (var piece = 1; piece < edges.Length; piece++)
                    {
                        var cell = grid.CellAt(middles[strip], (edges[piece - 1] + edges[piece]) / 2);
                        areas[cell] = areas.GetValueOrDefault(cell) + (height * (edges[piece] - edges[piece - 1]));
                    }
                }
            }
        }

        var whole = areas.Values.Sum();
        return areas.Where(area => area.Value > 0).ToDictionary(area => area.Key, area => area.Value / whole);
    }

    private static IEnumerable<double> Even(double low, double high, int pieces) =>
        Enumerable.Range(1, Math.Max(0, pieces - 1)).Select(cut => low + ((high - low) * cut / pieces));

    private static double[] Cuts(double low, double high, IEnumerable<double> between) =>
        [low, .. between.Order(), high];

    /// <summary>The longitudes at which each of some ascending parallels crosses a ring.</summary>
    private static List<double>[] Crossings(OutlinePart part, double[] lats)
    {
        var crossings = Array.ConvertAll(lats, _ => new List<double>());
        foreach (var (one, next) in part.Rings.SelectMany(ring => ring.Zip(ring.Skip(1))))
        {
            var (low, high) = one.Lat < next.Lat ? (one, next) : (next, one);
            var first = Array.BinarySearch(lats, low.Lat) is var at && at >= 0 ? at : ~at;
            for (var strip = first; strip < lats.Length && lats[strip] < high.Lat; strip++)
            {
                crossings[strip].Add(low.Lon + ((high.Lon - low.Lon) * (lats[strip] - low.Lat) / (high.Lat - low.Lat)));
            }
        }

        return crossings;
    }
}
