namespace GeoCape.Core.Model;

/// <summary>One way to image a scene. A pair's gain is multiplied by the lower of its two qualities.</summary>
public sealed record Mode(string Id, int Duration, double Quality)
{
    /// <summary>Null for the scene's.</summary>
    public string? Instrument { get; init; }

    /// <summary>Narrows the scene's windows for this mode; null leaves them whole.</summary>
    public IReadOnlyList<SlotRange>? Windows { get; init; }

    /// <summary>Replaces all that the scene uses, unless it is null.</summary>
    public IReadOnlyDictionary<string, long>? Uses { get; init; }
}
