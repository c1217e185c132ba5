namespace GeoCape.Core.Results;

/// <summary>The gain and the bound just after a strategy moved one of them.</summary>
public sealed record Improvement(double Seconds, string Strategy, double Gain, double Bound)
{
    /// <summary>The solving time of all cores together until then, where that was recorded.</summary>
    public double? CoreSeconds { get; init; }
}
