namespace GeoCape.Core.Model;

/// <summary>A scene imaged from a slot on. The mode is null exactly where the scene has no modes.</summary>
public sealed record Observation(string Scene, int Slot, string? Mode = null);
