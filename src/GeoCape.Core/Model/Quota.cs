namespace GeoCape.Core.Model;

/// <summary>Each of a scene's first so many observations gains this much more, whatever its quality.</summary>
public sealed record Quota(int Visits, double Value);
