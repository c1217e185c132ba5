namespace GeoCape.Readers.Sampling;

/// <summary>Points that each speak for the places within a distance of them.</summary>
internal sealed class Stations(double[] lats, double[] lons, double reachKm) : IGrid
{
    /// <summary>Files place one point a little differently.</summary>
    private const double SamePlaceKm = 0.5;

    private readonly PointTree tree = new(lats, lons);

    public int CellAt(double lat, double lon) =>
        tree.Nearest(lat, lon) is var (point, km) && km <= reachKm ? point : -1;

    /// <summary>The station nearest to a place, however far; null where it stands on the place itself.</summary>
    public Spot? SpotNear(double lat, double lon) => tree.Nearest(lat, lon) switch
    {
        (_, <= SamePlaceKm) => null,
        ( < 0, var km) => new Spot(lat, lon, km),
        var (point, km) => new Spot(
            Math.Round(lats[point], 3), Math.Round(Math.IEEERemainder(lons[point], 360), 3), Math.Round(km, 1)),
    };
}

/// <summary>A station that speaks for a site from some distance.</summary>
internal sealed record Spot(double Lat, double Lon, double Km);
