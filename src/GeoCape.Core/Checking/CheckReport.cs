using GeoCape.Core.Results;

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
    /// The lower of the bounds that the result's prices and its proof give, missing prices counting as 0; null when a
    /// price is not allowed. A result may claim a tighter bound that an exact solver proved, which no check can repeat.
    /// </summary>
    public double? CertifiedBound { get; internal init; }

    public bool IsValid => Faults.Count == 0;

    /// <summary>Whether this check alone proves the bound that the result claims.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>Whether this check alone proves the schedule optimal.</summary>
    public bool IsCertifiedOptimal { get; internal init; }

    internal double Unit { get; init; } = 1;

    /// <summary>Whether the certified bound is the proof's, and not that of the result's own prices.</summary>
    internal bool IsByProof { get; init; }

    /// <summary>Whether checking any prices would take minutes, so that the certified bound is a crude one.</summary>
    internal bool IsTooLargeToPrice { get; init; }

    /// <summary>Whether the claimed bound is one that the <see cref="FirstRelease"/> may have got wrong.</summary>
    internal bool IsBoundDoubtful { get; init; }

    /// <summary>The result as far as it can be believed: with the certified bound in place of a doubtful one.</summary>
    internal SolveResult Believed(SolveResult result) => IsBoundDoubtful && CertifiedBound is { } bound
        ? result with { Bound = bound, StopReason = StopReason.Stopped, Unit = Unit }
        : result;
}
