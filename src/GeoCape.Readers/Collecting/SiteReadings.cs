using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Collecting;

/// <summary>All that the files have said of one site.</summary>
internal sealed class SiteReadings
{
    public List<SiteReading> All { get; } = [];

    /// <summary>
    /// How far the nearest point was that did not reach the site; infinite for a grid, null with none.
    /// </summary>
    public double? MissedKm { get; set; }

    /// <summary>The least share of its outline that a mean was taken over.</summary>
    public double LeastShare { get; set; } = 1;
}

/// <summary>A cover that one file gives a site. There may be tens of millions, so it is kept small.</summary>
/// <param name="Ticks">Its time in UTC.</param>
/// <param name="Cover">NaN for none.</param>
/// <param name="Origin">Its file, run and member.</param>
/// <param name="Spot">The station that gave it; null for the site's own place.</param>
/// <param name="Line">Its line in a table; 0 in other files.</param>
internal readonly record struct SiteReading(long Ticks, double Cover, Origin Origin, Spot? Spot, int Line)
{
    public DateTimeOffset Time => new(Ticks, TimeSpan.Zero);
}
