namespace GeoCape.Core.Results;

/// <summary>The gain and the bound just after a strategy moved one of them.</summary>
public sealed record Improvement(double Seconds, string Strategy, double Gain, double Bound);
