using System.Text.Json.Serialization;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Storage;

/// <summary>Every campaign's name and priority.</summary>
internal sealed record StoredRegistry(Dictionary<string, int> Priorities) : StoredDocument;

/// <summary>A campaign's settings; its instances are in pages.</summary>
/// <param name="Fingerprint">Of the submission, so that a repeated one is recognised.</param>
/// <param name="Count">The number of instances.</param>
/// <param name="FirstEpoch">
/// The epoch at which these instances were listed; earlier reports are about another list.
/// </param>
/// <param name="Epoch">Rises whenever the campaign is started or resumed.</param>
/// <param name="IsStopped">Stopped by its user.</param>
/// <param name="Options">For each instance.</param>
/// <param name="FirstPassSeconds">Zero for no first pass.</param>
/// <param name="Priority">Its share of the cores, relative to other campaigns.</param>
/// <param name="Submitted">When it was first stored.</param>
/// <param name="Deadline">When it ends, whatever is still open.</param>
internal sealed record StoredCampaign(
    string Fingerprint, int Count, long FirstEpoch, long Epoch, bool IsStopped, StoredOptions Options,
    double FirstPassSeconds, int Priority, DateTimeOffset Submitted, DateTimeOffset? Deadline) : StoredDocument;

/// <summary>All that a campaign may ever have stored, written beforehand so that a deletion finds it.</summary>
internal sealed record StoredHoldings(string[] Hashes, int Pages, long LastEpoch) : StoredDocument;

/// <summary>A fixed-size part of a campaign's list, so that no report rewrites the whole of it.</summary>
internal sealed record StoredPage(StoredEntry[] Entries) : StoredDocument
{
    public const int Size = 50;
}

internal sealed record StoredEntry(CampaignItem Item, InstanceSummary? Summary);

/// <summary>The text of an instance file. It never changes.</summary>
internal sealed record StoredDefinition([property: JsonConverter(typeof(LongTextConverter))] string Instance)
    : StoredDocument;

internal sealed record StoredOptions(
    double TimeLimitSeconds, double Gap, int? Threads, int Seed, string[] Strategies, bool Certify = false,
    double? WorkLimit = null)
{
    public static StoredOptions Of(SolveOptions options) => new(
        options.TimeLimit.TotalSeconds, options.Gap, options.Threads, options.Seed, [.. options.Strategies],
        options.Certify, options.WorkLimit);

    public StoredOptions With(CampaignChanges changes) => this with
    {
        TimeLimitSeconds = changes.TimeLimit?.TotalSeconds ?? TimeLimitSeconds,
        Gap = changes.Gap ?? Gap,
        Seed = changes.Seed ?? Seed,
        Strategies = changes.Strategies ?? Strategies,
        Certify = changes.Certify ?? Certify,
        WorkLimit = changes.WorkLimit ?? WorkLimit,
    };

    /// <summary>Whether a search that met the earlier options' limit or gap may have more to do under these.</summary>
    public bool GoFurtherThan(StoredOptions earlier) =>
        TimeLimitSeconds > earlier.TimeLimitSeconds || WorkLimit > earlier.WorkLimit || Gap < earlier.Gap
        || (Certify && !earlier.Certify);

    public SolveOptions ToOptions() => new()
    {
        TimeLimit = TimeSpan.FromSeconds(TimeLimitSeconds),
        Gap = Gap,
        Threads = Threads,
        Seed = Seed,
        Strategies = Strategies,
        Certify = Certify,
        WorkLimit = WorkLimit,
    };
}
