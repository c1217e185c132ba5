namespace GeoCape.Core.Model;

/// <summary>Each observation that is in the schedule or in an earlier one, but not in both, has this cost.</summary>
public sealed record Changes(double Cost, IReadOnlyList<Observation> From);
