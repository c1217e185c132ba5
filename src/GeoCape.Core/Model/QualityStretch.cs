namespace GeoCape.Core.Model;

/// <summary>The quality of a stretch of a scene's slots, from 0 to 1: its expected clear share, for example.</summary>
public readonly record struct QualityStretch(int First, int Last, double Quality);
