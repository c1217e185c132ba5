namespace GeoCape.Readers.Collecting;

/// <summary>Where a reading comes from, which decides between two for one site and time.</summary>
/// <param name="Source">The file.</param>
internal sealed record Origin(string Source)
{
    /// <summary>When the model's run began, or the forecast was issued; null where the file does not say.</summary>
    public DateTimeOffset? Run { get; init; }

    /// <summary>Within a run the lowest wins: an instant before a mean, and a shorter mean before a longer.</summary>
    public double Rank { get; init; }

    /// <summary>Its number in an ensemble, whose members are averaged.</summary>
    public int? Member { get; init; }

    /// <summary>Whether it comes at a step, so that a longer one is a gap.</summary>
    public bool IsSteady { get; init; } = true;
}

/// <summary>A reading at one of a file's own points.</summary>
/// <param name="Point">Its place among them.</param>
/// <param name="Time">When it is valid.</param>
/// <param name="Cover">From 0 to 1; null for none.</param>
/// <param name="Origin">Its file and run.</param>
/// <param name="Line">Its line in a table; 0 in other files.</param>
internal readonly record struct PointReading(
    int Point, DateTimeOffset Time, double? Cover, Origin Origin, int Line = 0);
