namespace GeoCape.Core.Operating;

/// <summary>All that a mission carries from one step to the next. It is stored as it stands here.</summary>
internal sealed record MissionState
{
    /// <summary>When day 0 began. With the slots' length it must stay, as commands were issued on that grid.</summary>
    public required DateTimeOffset Start { get; init; }

    public required double SlotSeconds { get; init; }

    /// <summary>A hash of the options and the sites, to tell when they have changed.</summary>
    public string Options { get; init; } = "";

    /// <summary>The time of the last step. No later step may go back before it.</summary>
    public DateTimeOffset? Clock { get; init; }

    public DayState Today { get; init; } = new();

    /// <summary>By start: today's, and at first those of the day before that have not ended.</summary>
    public IReadOnlyList<Booking> Bookings { get; init; } = [];

    public IReadOnlyList<Downtime> Outages { get; init; } = [];

    /// <summary>By site: the last day on which its goal was met.</summary>
    public IReadOnlyDictionary<string, int> LastMet { get; init; } = new Dictionary<string, int>();

    /// <summary>Why a replan is due; empty when none is.</summary>
    public IReadOnlyList<string> Due { get; init; } = [];

    /// <summary>Whether more than a sighting is among those reasons.</summary>
    public bool IsWholeDayDue { get; init; }

    /// <summary>What <c>operate</c> has taken from its inbox.</summary>
    public Received Received { get; init; } = new();

    /// <summary>Over the days that are closed.</summary>
    public Summary Totals { get; init; } = new();

    public MissionState DueFor(string reason, bool isSighting = false) =>
        this with { Due = [.. Due.Union([reason])], IsWholeDayDue = IsWholeDayDue || !isSighting };
}

/// <summary>The day that is being planned.</summary>
internal sealed record DayState
{
    /// <summary>From the mission's first, which is 0.</summary>
    public int Number { get; init; }

    public int Plans { get; init; }

    /// <summary>How many ids have been given out.</summary>
    public int Ids { get; init; }

    /// <summary>The commands after its first plan.</summary>
    public int Changes { get; init; }

    public DateTimeOffset? PlannedAt { get; init; }

    /// <summary>What came before this is settled, even if the freeze is shortened.</summary>
    public int FrozenSlots { get; init; }

    /// <summary>Its latest entries in the journal, for its page.</summary>
    public IReadOnlyList<JournalEntry> Recent { get; init; } = [];
}
