using System.Text.Json.Serialization;
using GeoCape.Core.Results;

namespace GeoCape.Core.Operating;

/// <summary>One line of journal.jsonl. What does not apply to its event is null, and is left out.</summary>
/// <param name="Time">On the mission's clock.</param>
/// <param name="Event">"plan", "kept" (the old plan stands), "received", "set-aside" or "closed".</param>
internal sealed record JournalEntry(DateTimeOffset Time, string Event)
{
    [JsonPropertyOrder(-1)]
    public string Format { get; } = "geocape-journal/1";

    public string? Day { get; init; }

    /// <summary>Why a replan ran.</summary>
    public IReadOnlyList<string>? Reasons { get; init; }

    public string? File { get; init; }

    public string? Sha256 { get; init; }

    /// <summary>The result's file, from the mission's folder.</summary>
    public string? Plan { get; init; }

    public double? Gain { get; init; }

    public double? Bound { get; init; }

    public int? Added { get; init; }

    public int? Cancelled { get; init; }

    public string? Message { get; init; }

    public static JournalEntry OfPlan(
        DateTimeOffset time, string day, IReadOnlyList<string> reasons, SolveResult result, List<Order> orders) =>
        new(time, "plan")
        {
            Day = day,
            Reasons = reasons,
            Gain = result.Gain,
            Bound = result.Bound,
            Added = orders.Count(order => !order.IsCancel),
            Cancelled = orders.Count(order => order.IsCancel),
        };

    /// <summary>In words, for the terminal and the day's page.</summary>
    public override string ToString() => Event switch
    {
        "plan" => $"planned {Day} for {Wording.Some(Reasons ?? [])}: {Added} added, {Cancelled} cancelled",
        "kept" => $"the old plan stands: {Message}",
        "set-aside" => $"set aside {Message}",
        "closed" => $"closed {Day}, which earned {Wording.Amount(Gain ?? 0)}",
        _ => $"received {File}: {Message}",
    };
}
