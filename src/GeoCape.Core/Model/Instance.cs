namespace GeoCape.Core.Model;

/// <summary>One day to plan: the scenes, when each can be imaged, and what a revisit is worth.</summary>
public sealed record Instance
{
    public required string Name { get; init; }

    /// <summary>When slot 0 begins. With <see cref="SlotSeconds"/> it gives the instance a clock.</summary>
    public DateTimeOffset? Start { get; init; }

    public double? SlotSeconds { get; init; }

    /// <summary>The gain of every scene that has none of its own.</summary>
    public GainRule? Gain { get; init; }

    public required IReadOnlyList<Scene> Scenes { get; init; }

    public IReadOnlyList<Setup> Setups { get; init; } = [];

    /// <summary>Stretches in which the instrument is unavailable.</summary>
    public IReadOnlyList<SlotRange> Blocked { get; init; } = [];

    /// <summary>Nothing but a fixed observation starts before this slot.</summary>
    public int Earliest { get; init; }

    /// <summary>Observations that every schedule holds, whatever the windows, blocks and earliest slot say.</summary>
    public IReadOnlyList<Observation> Fixed { get; init; } = [];

    /// <summary>When a slot begins, in UTC; null where the instance has no clock.</summary>
    public DateTimeOffset? TimeOf(int slot) =>
        Start is { } start && SlotSeconds is { } seconds ? start.ToUniversalTime().AddSeconds(slot * seconds) : null;
}
