using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>What the user knows and wants at the moment of replanning, besides the new forecast.</summary>
/// <param name="Now">The first slot that has not begun.</param>
internal sealed record ReplanRequest(int Now)
{
    /// <summary>Past observations that yielded nothing, each by its scene and any slot that it occupies.</summary>
    public IReadOnlyList<Observation> Failed { get; init; } = [];

    /// <summary>Future observations that the plan must hold.</summary>
    public IReadOnlyList<Observation> Pins { get; init; } = [];

    /// <summary>Stretches without any instrument.</summary>
    public IReadOnlyList<SlotRange> Blocks { get; init; } = [];

    /// <summary>More of them, which may each be of one instrument.</summary>
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>No observation that starts before this slot is added, nor dropped unless it is blocked.</summary>
    public int FrozenUntil { get; init; }

    /// <summary>What each added or dropped observation costs; null for nothing.</summary>
    public double? ChangeCost { get; init; }

    /// <summary>Whether to forget what the previous plan would hand on, such as its pins and blocks.</summary>
    public bool Release { get; init; }

    /// <summary>The first slot that is planned anew.</summary>
    public int FirstFreeSlot => Math.Max(Now, FrozenUntil);
}
