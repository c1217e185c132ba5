using System.Collections.ObjectModel;

namespace GeoCape.Core.Forecast;

/// <summary>A request as a table gives it: for images of a site, or for a task that only takes time.</summary>
/// <param name="Id">Unique among the requests.</param>
internal sealed record SiteRequest(string Id)
{
    /// <summary>Names it in messages, such as "requests.csv: line 3".</summary>
    public string Source { get; init; } = Id;

    /// <summary>The site's id; null for a task.</summary>
    public string? Scene { get; init; }

    public int Visits { get; init; } = 1;

    public TimeLimit? Earliest { get; init; }

    public TimeLimit? Latest { get; init; }

    public double MinQuality { get; init; }

    /// <summary>What each missing visit costs; null for more than it displaces.</summary>
    public double? Penalty { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>How long a task takes.</summary>
    public double? DurationSeconds { get; init; }

    /// <summary>The satellite that does a task; null for the first.</summary>
    public string? Satellite { get; init; }

    /// <summary>What a task uses, by <see cref="ResourceCap.Key"/>.</summary>
    public IReadOnlyDictionary<string, long> Uses { get; init; } = ReadOnlyDictionary<string, long>.Empty;
}
