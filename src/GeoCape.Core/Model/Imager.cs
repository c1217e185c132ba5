namespace GeoCape.Core.Model;

/// <summary>One of the instruments of an instance. It makes one observation at a time.</summary>
public sealed record Imager(string Id)
{
    /// <summary>Stretches in which it is unavailable, besides those of the instance.</summary>
    public IReadOnlyList<SlotRange> Blocked { get; init; } = [];
}
