namespace GeoCape.Core.Results;

/// <summary>How many visits of a request a schedule lacks, and the price of a visit, where prices were made.</summary>
public sealed record RequestOutcome(string Id, int Missing, double? Price);
