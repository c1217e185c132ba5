namespace GeoCape.Core.Generation;

/// <summary>
/// One day's cloud: a sum of random plane waves, which is close to a Gaussian field, carried east by the wind
/// and slowly changing shape. The sky is cloudy where the field is high.
/// </summary>
internal sealed class CloudField
{
    private const int WaveCount = 96;

    // In standard deviations of the field: how gradually clear sky turns into overcast.
    private const double EdgeWidth = 0.3;

    // Degrees and hours over which the field stays alike, for weather systems and for the patches within them.
    private static readonly (double Degrees, double Hours)[] Scales = [(4.5, 3), (1.2, 0.6)];

    private readonly (double PerLat, double PerLon, double PerHour, double Phase)[] waves =
        new (double, double, double, double)[WaveCount];
    private readonly double threshold;

    public CloudField(SeededNumbers numbers, int month)
    {
        var (eastward, northward) = (numbers.Between(0.3, 0.9), numbers.Between(-0.15, 0.15));
        for (var wave = 0; wave < WaveCount; wave++)
        {
            var (degrees, hours) = Scales[wave % 3 == 0 ? 1 : 0];
            var (perLat, perLon) = (numbers.Normal() / degrees, numbers.Normal() / degrees);
            var perHour = (numbers.Normal() / hours) - (perLon * eastward) - (perLat * northward);
            waves[wave] = (perLat, perLon, perHour, numbers.Between(0, Math.Tau));
        }

        // In standard deviations: clear 55% of the time in January and 70% in July.
        threshold = 0.32 - (0.2 * Math.Cos(Math.Tau * (month - 1) / 12));
    }

    public bool IsClear(double lat, double lon, double hour) => HeightAt(lat, lon, hour) < threshold;

    /// <summary>How much of a scene is clear: over half just where the sky counts as clear.</summary>
    public double ClearShare(double lat, double lon, double hour) =>
        1 / (1 + Math.Exp((HeightAt(lat, lon, hour) - threshold) / EdgeWidth));

    private double HeightAt(double lat, double lon, double hour)
    {
        var sum = 0.0;
        foreach (var (perLat, perLon, perHour, phase) in waves)
        {
            sum += Math.Cos((perLat * lat) + (perLon * lon) + (perHour * hour) + phase);
        }

        return sum * Math.Sqrt(2.0 / WaveCount);
    }
}
