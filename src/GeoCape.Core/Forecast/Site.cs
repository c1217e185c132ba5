using System.Collections.ObjectModel;

namespace GeoCape.Core.Forecast;

/// <summary>A place to image, as a site list gives it. What is null takes the settings' value.</summary>
/// <param name="Id">Unique in its list.</param>
/// <param name="Lat">Of the point, or of the outline's centre of area.</param>
/// <param name="Lon">Likewise, positive east.</param>
internal sealed record Site(string Id, double Lat, double Lon)
{
    /// <summary>Names it in messages, such as "scenes.csv: line 3".</summary>
    public string Source { get; init; } = Id;

    /// <summary>The parts of its area; none for a point.</summary>
    public IReadOnlyList<OutlinePart> Outline { get; init; } = [];

    public double? MinSeparationSeconds { get; init; }

    public double? MaxSeparationSeconds { get; init; }

    public double? ValueAtMin { get; init; }

    public double? ValueAtMax { get; init; }

    public double? DurationSeconds { get; init; }

    public string? Group { get; init; }

    /// <summary>Multiplies what its pairs and visits gain.</summary>
    public double Priority { get; init; } = 1;

    /// <summary>No observation begins before this.</summary>
    public TimeLimit? Earliest { get; init; }

    /// <summary>No observation ends after this.</summary>
    public TimeLimit? Latest { get; init; }

    public int MinVisits { get; init; }

    public int? MaxVisits { get; init; }

    public double VisitValue { get; init; }

    /// <summary>What each of the first <see cref="MinVisits"/> observations gains besides.</summary>
    public double? QuotaValue { get; init; }

    /// <summary>What each observation uses, by <see cref="ResourceCap.Key"/>; 1 of what is not listed.</summary>
    public IReadOnlyDictionary<string, long> Uses { get; init; } = ReadOnlyDictionary<string, long>.Empty;

    /// <summary>Over many days, it should get a pair of <see cref="GoalQuality"/> at least this often.</summary>
    public double? GoalEverySeconds { get; init; }

    public double? GoalQuality { get; init; }
}

/// <summary>A closed outer ring, then its holes. Longitudes run on past ±180 so that no edge jumps.</summary>
internal sealed record OutlinePart(IReadOnlyList<(double Lat, double Lon)[]> Rings);
