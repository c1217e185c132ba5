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

    /// <summary>Stretches in which every instrument is unavailable.</summary>
    public IReadOnlyList<SlotRange> Blocked { get; init; } = [];

    /// <summary>Nothing but a fixed observation starts before this slot.</summary>
    public int Earliest { get; init; }

    /// <summary>Observations that every schedule holds, whatever the windows, blocks and earliest slot say.</summary>
    public IReadOnlyList<Observation> Fixed { get; init; } = [];

    /// <summary>Where none is listed, there is one with no name.</summary>
    public IReadOnlyList<Imager> Instruments { get; init; } = [];

    public IReadOnlyList<Budget> Budgets { get; init; } = [];

    public IReadOnlyList<Request> Requests { get; init; } = [];

    public Changes? Changes { get; init; }

    /// <summary>How many slots the planned day spans, if that was recorded. It binds nothing.</summary>
    internal int? Slots { get; init; }

    /// <summary>Past observations that yielded nothing, as a record. They bind nothing.</summary>
    internal IReadOnlyList<Observation> Failed { get; init; } = [];

    /// <summary>The options that it was built with, by name, if they were recorded. They bind nothing.</summary>
    internal IReadOnlyDictionary<string, string>? BuiltWith { get; init; }

    /// <summary>Whether it has any field of instruments, budgets, requests or changes.</summary>
    internal bool HasMissionFields =>
        Instruments.Count > 0 || Budgets.Count > 0 || Requests.Count > 0 || Changes is not null
        || Scenes.Any(scene => scene.Uses is not null || scene.Modes.Any(mode => (mode.Uses, mode.Windows) != default));

    /// <summary>When a slot begins, in UTC; null where the instance has no clock.</summary>
    public DateTimeOffset? TimeOf(int slot) =>
        Start is { } start && SlotSeconds is { } seconds ? start.ToUniversalTime().AddSeconds(slot * seconds) : null;

    /// <summary>The instrument that observes a scene in a mode, or with none; null where none is listed.</summary>
    public string? InstrumentOf(Scene scene, Mode? mode) =>
        mode?.Instrument ?? scene.Instrument ?? (Instruments is [var first, ..] ? first.Id : null);

    /// <summary>Names the instrument of each observation; null where none is listed, or its scene is unknown.</summary>
    internal Func<Observation, string?> InstrumentFinder()
    {
        var scenes = (Instruments.Count > 0 ? Scenes : []).ToLookup(scene => scene.Id);
        return seen => scenes[seen.Scene].FirstOrDefault() is { } scene
            ? InstrumentOf(scene, scene.Modes.FirstOrDefault(mode => mode.Id == seen.Mode))
            : null;
    }
}
