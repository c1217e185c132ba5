namespace GeoCape.Core.Results;

/// <summary>What a schedule uses of one budget, and the price of a unit, where prices were made.</summary>
public sealed record BudgetUse(string Resource, long Used, double? Price);
