namespace GeoCape.Core.Model;

/// <summary>One way to image a scene. A pair's gain is multiplied by the lower of its two qualities.</summary>
public sealed record Mode(string Id, int Duration, double Quality);
