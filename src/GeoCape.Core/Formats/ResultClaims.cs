using GeoCape.Core.Results;

namespace GeoCape.Core.Formats;

/// <summary>A result with the status and gap that its file states, which a <see cref="SolveResult"/> derives.</summary>
internal sealed record ResultClaims(SolveResult Result, string? Status = null, double? Gap = null);
