namespace GeoCape.Core.Results;

/// <summary>The plan that a replan started from.</summary>
/// <param name="Result">The path of its result, relative to the folder of the new one.</param>
/// <param name="InstanceHash">The hash in its provenance, if it had one.</param>
/// <param name="Now">The slot from which the day was planned again.</param>
internal sealed record ParentPlan(string Result, string? InstanceHash, int Now);
