namespace GeoCape.Core.Operating;

/// <summary>A simulation's summary.json: the totals of the days flown so far.</summary>
internal sealed record Summary
{
    public const string FileName = "summary.json";
    public const string Version = "geocape-simulation/1";

    public string Format { get; } = Version;

    public int Days { get; init; }

    public double Earned { get; init; }

    /// <summary>What the best plans that were found for the true days earn.</summary>
    public double Hindsight { get; init; }

    /// <summary>No plans could have earned more.</summary>
    public double HindsightBound { get; init; }

    /// <summary>All that were flown, whether they earned or not.</summary>
    public int Observations { get; init; }

    /// <summary>The commands after each day's first plan.</summary>
    public int Changes { get; init; }

    public int Plans { get; init; }

    /// <summary>By site.</summary>
    public IReadOnlyDictionary<string, Goal> Goals { get; init; } = new Dictionary<string, Goal>();

    /// <summary>Null for a folder that no simulation wrote.</summary>
    public static Summary? In(string folder) =>
        Path.Combine(folder, FileName) is var path && File.Exists(path)
        && File.ReadLines(path).Take(2).Any(line => line.Contains("\"geocape-simulation/", StringComparison.Ordinal))
            ? StoredJson.Read<Summary>(path, Version)
            : null;
}
