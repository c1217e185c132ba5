namespace GeoCape.Core.Model;

/// <summary>The observations that start in a stretch, fixed ones included, use at most so much of a resource.</summary>
public sealed record Budget(string Resource, long Limit)
{
    public int First { get; init; }

    /// <summary>Null for the end of the day.</summary>
    public int? Last { get; init; }
}
