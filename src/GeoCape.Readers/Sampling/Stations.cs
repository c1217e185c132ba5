namespace GeoCape.Readers.Sampling;

/// <summary>Points that each speak for the places within a distance of them.</summary>
internal sealed class Stations(double[] lats, double[] lons, double reachKm) : IGrid
{
    private readonly PointTree tree = new(lats, lons);

    public int CellAt(double lat, double lon) =>
        tree.Nearest(lat, lon) is var (point, km) && km <= reachKm ? point : -1;

    public double KmTo(double lat, double lon) => tree.Nearest(lat, lon).Km;
}
