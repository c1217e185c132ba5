using System.Security.Cryptography;
using System.Text;
using GeoCape.Core.Results;

namespace GeoCape.Grains.Contracts;

/// <summary>
/// An instance as a campaign lists it: its file's stem, its content's hash, and the name inside the file.
/// </summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignItem")]
internal sealed record CampaignItem(string Name, string Hash, string Title);

[GenerateSerializer, Immutable, Alias("geocape.CampaignSettings")]
internal sealed record CampaignSettings
{
    public const int HighestPriority = 1000;

    [Id(0)]
    public SolveOptions Options { get; init; } = new();

    /// <summary>The time that every instance gets before any gets more; zero for no first pass.</summary>
    [Id(1)]
    public TimeSpan FirstPass { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Its share of the cores, relative to other campaigns.</summary>
    [Id(2)]
    public int Priority { get; init; } = 1;

    /// <summary>How long after its submission the campaign ends, whatever is still open.</summary>
    [Id(3)]
    public TimeSpan? Deadline { get; init; }
}

/// <summary>What a submission does to a campaign of the same name.</summary>
internal enum SubmitMode
{
    /// <summary>Leaves an identical one alone, and refuses to touch another.</summary>
    Create,

    /// <summary>Replaces its list and settings, and keeps all work on instances of the same content.</summary>
    Continue,

    /// <summary>Replaces its list and settings, and forgets the work on the instances now listed.</summary>
    Fresh,
}

[GenerateSerializer, Immutable, Alias("geocape.Submission")]
internal sealed record Submission(CampaignItem[] Items, CampaignSettings Settings, SubmitMode Mode)
{
    public const int MostItems = 100_000;

    /// <summary>Equal for the same instances, in any order, with the same settings.</summary>
    public string Fingerprint()
    {
        var options = Settings.Options;
        var lines = Items.Select(item => $"{item.Hash} {item.Name}").Order(StringComparer.Ordinal).Append(
            $"{options.TimeLimit} {options.Gap:R} {options.Seed} {string.Join(',', options.Strategies)} "
            + $"{Settings.FirstPass} {Settings.Priority} {Settings.Deadline}{(options.Certify ? " certify" : "")}"
            + (options.WorkLimit is { } work ? $" work {work:R}" : ""));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }
}

/// <summary>What to change on resuming; null keeps a setting. The deadline counts from now.</summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignChanges")]
internal sealed record CampaignChanges(
    TimeSpan? TimeLimit = null, double? Gap = null, int? Priority = null, TimeSpan? Deadline = null, int? Seed = null,
    string[]? Strategies = null, bool? Certify = null, double? WorkLimit = null)
{
    /// <summary>
    /// Time to add to the limit. It is never sent: the client works out the new limit, so that a call that is repeated
    /// after a failover adds nothing twice.
    /// </summary>
    [Id(0)]
    public TimeSpan? More { get; init; }

    /// <summary>A time limit that was written as +30s means more time.</summary>
    public CampaignChanges ReadingPlusAsMore(string? timeLimitText) =>
        More is null && timeLimitText is ['+', ..] ? this with { TimeLimit = null, More = TimeLimit } : this;
}
