using GeoCape.Core.Results;
using Orleans.Concurrency;

namespace GeoCape.Grains.Contracts;

/// <summary>A batch of instances, by name: which one each core takes, and the stored figures of all.</summary>
/// <remarks>
/// Users' calls throw <see cref="CampaignException"/> where the campaign is unknown or the name is taken.
/// </remarks>
[Alias("geocape.ICampaign")]
internal interface ICampaignGrain : IGrainWithStringKey
{
    /// <summary>A submission's first step; then come the definitions, and <see cref="Commit"/>.</summary>
    /// <returns>False when this very submission is already stored.</returns>
    [Alias("Prepare"), ResponseTimeout("00:10:00")]
    Task<bool> Prepare(Submission submission);

    [Alias("Commit"), ResponseTimeout("00:02:00")]
    Task Commit(Submission submission);

    /// <summary>An addition's first step; then come the definitions, and <see cref="Add"/>.</summary>
    /// <returns>The items that the campaign does not have yet.</returns>
    [Alias("PrepareAddition"), ResponseTimeout("00:02:00")]
    Task<CampaignItem[]> PrepareAddition([Immutable] CampaignItem[] items);

    [Alias("Add"), ResponseTimeout("00:02:00")]
    Task Add([Immutable] CampaignItem[] items);

    /// <summary>Returns once the cores have handed in their last offers and those are stored.</summary>
    [Alias("Stop")]
    Task Stop();

    [Alias("Resume")]
    Task Resume(CampaignChanges changes);

    [Alias("Delete"), ResponseTimeout("00:10:00")]
    Task Delete();

    [Alias("GetStatus")]
    Task<CampaignStatus> GetStatus();

    [Alias("GetInstances")]
    Task<InstanceStatus[]> GetInstances(int offset, int count);

    [Alias("Query")]
    Task<InstancePage> Query(InstanceQuery query);

    [Alias("FindInstance")]
    Task<InstanceStatus?> FindInstance(string name);

    /// <summary>Answers once something has changed since an earlier answer's cursor, or after a heartbeat.</summary>
    /// <remarks>A call that a lost silo took with it ends only by its timeout, so that is short.</remarks>
    [Alias("Watch"), ResponseTimeout("00:00:06")]
    Task<CampaignUpdate> Watch(WatchCursor? cursor);

    /// <summary>
    /// Takes a core off its last instance and, with a grant, finds it the next; null when there is none.
    /// </summary>
    [Alias("Next")]
    Task<Ticket?> Next(string core, Departure? departure, Grant? grant);

    [Alias("Renew")]
    Task<Recall> Renew(string core, Ticket ticket);

    [Alias("Report")]
    Task Report(string hash, InstanceSummary summary);

    /// <summary>An instance that turned a core away may have a round for one now.</summary>
    [Alias("Reopen"), OneWay]
    Task Reopen(string hash);

    [Alias("ReportStorageFault"), OneWay]
    Task ReportStorageFault(string message);

    [Alias("GetDemand")]
    Task<Demand> GetDemand();
}

/// <summary>Sends a core to an instance.</summary>
/// <param name="Hash">The instance's.</param>
/// <param name="Epoch">The campaign's; an instance follows the options of the highest that it has seen.</param>
/// <param name="Options">How to solve it.</param>
/// <param name="Until">The solving time at which this pass ends; null for the whole time limit.</param>
/// <param name="Opening">Tells a stale "crowded" from a current one.</param>
/// <param name="IsResumed">The options come from a resume, after which the time already used always counts.</param>
[GenerateSerializer, Immutable, Alias("geocape.Ticket")]
internal sealed record Ticket(
    string Hash, long Epoch, SolveOptions Options, TimeSpan? Until, long Opening, bool IsResumed = false);

[GenerateSerializer, Immutable, Alias("geocape.Departure")]
internal sealed record Departure(Ticket Ticket, Leaving Why, TimeSpan Spent);

internal enum Demand
{
    None,
    Work,
    Over,
}
