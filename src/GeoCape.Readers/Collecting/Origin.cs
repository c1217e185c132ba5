namespace GeoCape.Readers.Collecting;

/// <summary>Where a reading comes from and what kind it is, which decides between two for one site and time.</summary>
/// <param name="Source">The file.</param>
internal sealed record Origin(string Source)
{
    /// <summary>When the model's run began, or the forecast was issued; null where the file does not say.</summary>
    public DateTimeOffset? Run { get; init; }

    /// <summary>The length of a mean or a scan, which begins at the reading's time; zero for an instant.</summary>
    public TimeSpan Period { get; init; }

    /// <summary>Within a run the lowest wins: a finer step before a coarser, and members before their mean.</summary>
    public int Rank { get; init; }

    /// <summary>Its number in an ensemble, whose members are averaged.</summary>
    public int? Member { get; init; }

    /// <summary>Tells apart members of one number: their model, or the sign of their perturbation.</summary>
    public string? Family { get; init; }

    /// <summary>Whether it was seen, by a satellite or from the ground, rather than forecast.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether it comes at a step, so that a longer one is a gap.</summary>
    public bool IsSteady { get; init; } = true;
}

/// <summary>A reading at one of a file's own points.</summary>
/// <param name="Time">When it is valid, or its period begins.</param>
/// <param name="Cover">From 0 to 1; null for none.</param>
/// <param name="Origin">Its file and run.</param>
/// <param name="Line">Its line in a table; 0 in other files.</param>
internal readonly record struct PointReading(DateTimeOffset Time, double? Cover, Origin Origin, int Line = 0);
