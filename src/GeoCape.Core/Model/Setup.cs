namespace GeoCape.Core.Model;

/// <summary>
/// The idle slots due between any observation of one group and any later one of another, on the same instrument.
/// </summary>
public sealed record Setup(string From, string To, int Slots)
{
    /// <summary>Null for every instrument that has no entry of its own for the two groups.</summary>
    public string? Instrument { get; init; }
}
