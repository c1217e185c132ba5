using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>A geostationary satellite with one instrument.</summary>
/// <param name="Name">Names its instrument and its modes; null for a lone one, which needs neither.</param>
/// <param name="Lon">Positive east.</param>
internal sealed record Spacecraft(string? Name, double Lon)
{
    public double ViewAngle(double lat, double lon) => Satellite.ViewAngleDegrees(Lon, lat, lon);
}
