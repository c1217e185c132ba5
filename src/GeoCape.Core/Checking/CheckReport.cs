using GeoCape.Core.Rules;

namespace GeoCape.Core.Checking;

/// <summary>What checking a result against its instance found.</summary>
public sealed record CheckReport
{
    internal CheckReport()
    {
    }

    /// <summary>Each broken rule and false claim, in words.</summary>
    public IReadOnlyList<string> Faults { get; internal init; } = [];

    /// <summary>What the schedule earns; null when it is not feasible.</summary>
    public double? Gain { get; internal init; }

    /// <summary>
    /// The bound that the result's prices prove, all of them counting as 0 where it has none; null when a price is
    /// not allowed. A result may claim a tighter bound that an exact solver proved, which no check can repeat.
    /// </summary>
    public double? CertifiedBound { get; internal init; }

    public bool IsValid => Faults.Count == 0;

    /// <summary>Whether the prices alone prove the schedule optimal.</summary>
    public bool IsCertifiedOptimal =>
        CertifiedBound is { } bound && Gain is { } gain && Tolerance.Closes(bound, gain, Unit);

    internal double Unit { get; init; } = 1;
}
