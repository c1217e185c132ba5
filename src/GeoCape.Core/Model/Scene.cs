namespace GeoCape.Core.Model;

/// <summary>A place to image.</summary>
public sealed record Scene
{
    public required string Id { get; init; }

    public double? Lat { get; init; }

    public double? Lon { get; init; }

    /// <summary>The sunlit, clear slots: in any order, and possibly overlapping.</summary>
    public required IReadOnlyList<SlotRange> Windows { get; init; }

    /// <summary>Replaces the instance's gain for this scene.</summary>
    public GainRule? Gain { get; init; }

    /// <summary>The slots that one observation occupies, where the scene has no modes.</summary>
    public int Duration { get; init; } = 1;

    public IReadOnlyList<Mode> Modes { get; init; } = [];

    /// <summary>The name that setups know this scene by; its id when null.</summary>
    public string? Group { get; init; }

    /// <summary>Stretches that may not overlap; other slots have 1. Only the windows say what is observable.</summary>
    public IReadOnlyList<QualityStretch> Quality { get; init; } = [];

    /// <summary>Each observation gains this times its quality, in a pair or not.</summary>
    public double VisitValue { get; init; }

    public Quota? Quota { get; init; }

    /// <summary>The most observations of the scene, fixed ones included; null for any number.</summary>
    public int? MaxVisits { get; init; }

    /// <summary>The instrument of every mode that names none; null for the instance's first.</summary>
    public string? Instrument { get; init; }

    /// <summary>What each observation uses, by resource, unless its mode says otherwise.</summary>
    public IReadOnlyDictionary<string, long>? Uses { get; init; }

    /// <summary>Why slots lie outside the windows, where that was recorded.</summary>
    internal IReadOnlyList<ClosedStretch> Closed { get; init; } = [];
}
