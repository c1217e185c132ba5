namespace GeoCape.Core.Model;

/// <summary>The idle slots due between any observation of one group and any later observation of another.</summary>
public sealed record Setup(string From, string To, int Slots);
