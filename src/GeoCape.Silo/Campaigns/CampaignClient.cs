using System.Runtime.CompilerServices;
using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;
using static GeoCape.Silo.Campaigns.Retries;

namespace GeoCape.Silo.Campaigns;

/// <summary>Everything that users can do with campaigns, from inside a silo or outside.</summary>
/// <remarks>
/// Throws <see cref="Core.BadInputException"/> for a bad request, <see cref="CampaignException"/> for an unknown or
/// taken name, <see cref="Grains.Storage.StorageException"/> for a failing store, and <see cref="IOException"/> for
/// silence.
/// </remarks>
internal sealed class CampaignClient(IGrains grains)
{
    private const int LongestPage = 1000;
    private const int UploadCharacters = 1 << 20;

    private IArchiveGrain Archive => grains.Archive;

    private ISchedulerGrain Scheduler => grains.Scheduler;

    /// <summary>Returns once the campaign is stored.</summary>
    /// <returns>False when the very same campaign was there already.</returns>
    public async Task<bool> SubmitAsync(
        string name, IReadOnlyList<SubmittedInstance> instances, CampaignSettings settings, SubmitMode mode,
        CancellationToken cancellation)
    {
        var (campaign, submission) =
            (Campaign(name), new Submission([.. instances.Select(one => one.Item)], settings, mode));
        CampaignRules.Check(submission);
        if (!await CallAsync(() => campaign.Prepare(submission), cancellation))
        {
            return false;
        }

        await UploadAsync(name, instances, cancellation);
        await CallAsync(() => campaign.Commit(submission), cancellation);
        return true;
    }

    /// <summary>Those of some instances that a campaign does not have yet, for <see cref="AddAsync"/>.</summary>
    public async Task<List<SubmittedInstance>> PrepareAdditionAsync(
        string name, IReadOnlyList<SubmittedInstance> instances, CancellationToken cancellation)
    {
        CampaignItem[] items = [.. instances.Select(one => one.Item)];
        CampaignRules.Check(items);
        var added = (await CallAsync(() => Campaign(name).PrepareAddition(items), cancellation)).ToHashSet();
        return [.. instances.Where(one => added.Contains(one.Item))];
    }

    /// <summary>Returns once they are stored. The campaign keeps its settings, and stays stopped if it is.</summary>
    public async Task AddAsync(string name, IReadOnlyList<SubmittedInstance> prepared, CancellationToken cancellation)
    {
        await UploadAsync(name, prepared, cancellation);
        await CallAsync(() => Campaign(name).Add([.. prepared.Select(one => one.Item)]), cancellation);
    }

    /// <summary>The campaigns by name; with <paramref name="openOnly"/>, less those known to be over.</summary>
    public async Task<CampaignStatus[]> ListAsync(
        bool openOnly, CancellationToken cancellation, Action<string>? onDamage = null) =>
        await FindAllAsync(await CallAsync(() => Scheduler.List(openOnly), cancellation), cancellation, onDamage);

    /// <summary>Leaves out one that cannot be read, and tells <paramref name="onDamage"/> why.</summary>
    public async Task<CampaignStatus[]> FindAllAsync(
        IEnumerable<string> names, CancellationToken cancellation, Action<string>? onDamage = null)
    {
        return [.. (await Task.WhenAll(names.Select(FindAsync))).OfType<CampaignStatus>()];

        async Task<CampaignStatus?> FindAsync(string name)
        {
            try
            {
                return await StatusAsync(name, cancellation);
            }
            catch (CampaignException)
            {
                // It was deleted a moment ago.
                return null;
            }
            catch (InvalidDataException damage)
            {
                onDamage?.Invoke($"campaign '{name}' is left out: {damage.Message}");
                return null;
            }
        }
    }

    public Task<CampaignStatus> StatusAsync(string name, CancellationToken cancellation) =>
        CallAsync(Campaign(name).GetStatus, cancellation);

    /// <summary>Up to so many instances, in the order of submission.</summary>
    public async Task<List<InstanceStatus>> InstancesAsync(
        string name, int offset, int count, CancellationToken cancellation)
    {
        var (found, hasMore) = (new List<InstanceStatus>(), true);
        while (hasMore)
        {
            var wanted = Math.Min(count - found.Count, LongestPage);
            var page = await CallAsync(() => Campaign(name).GetInstances(offset + found.Count, wanted), cancellation);
            found.AddRange(page);
            hasMore = page.Length == wanted && found.Count < count;
        }

        return found;
    }

    public Task<List<InstanceStatus>> AllInstancesAsync(string name, CancellationToken cancellation) =>
        InstancesAsync(name, 0, int.MaxValue, cancellation);

    public async Task<InstancePage> QueryAsync(string name, InstanceQuery query, CancellationToken cancellation)
    {
        if (query is not { Search: "", Labels: [], GapAbove: null, IsDescending: false }
            || query.Order != InstanceOrder.Submitted)
        {
            return await CallAsync(() => Campaign(name).Query(query), cancellation);
        }

        // A silo of any release answers these. In this order a campaign that is over comes with its last figures.
        var status = await StatusAsync(name, cancellation);
        return new(status, status.Instances, [.. await InstancesAsync(name, query.Offset, query.Count, cancellation)]);
    }

    public Task<ArchivedHistory> HistoryAsync(string name, InstanceStatus instance, CancellationToken cancellation) =>
        CallAsync(() => Archive.GetHistory(InstanceKey.Of(name, instance.Hash)), cancellation);

    public Task<InstanceStatus?> FindInstanceAsync(string name, string instance, CancellationToken cancellation) =>
        CallAsync(() => Campaign(name).FindInstance(instance), cancellation);

    /// <summary>
    /// Updates, at least one a second, until the campaign is over. After a failover all figures come again.
    /// </summary>
    public async IAsyncEnumerable<CampaignUpdate> WatchAsync(
        string name, [EnumeratorCancellation] CancellationToken cancellation)
    {
        CampaignUpdate? update = null;
        while (update is null || update.HasMore || !update.Status.IsOver())
        {
            yield return update = await CallAsync(() => Campaign(name).Watch(update?.Cursor), cancellation);
        }
    }

    /// <summary>Returns once every core has left the campaign and its last offers are stored.</summary>
    public Task StopAsync(string name, CancellationToken cancellation) => CallAsync(Campaign(name).Stop, cancellation);

    public async Task ResumeAsync(string name, CampaignChanges changes, CancellationToken cancellation)
    {
        CampaignRules.Check(changes);
        var before = await StatusAsync(name, cancellation);
        var limit = TimeSpan.FromSeconds(before.TimeLimitSeconds);

        // Another way to search would do nothing for instances whose time is up.
        var isOtherSearch = (changes.Seed ?? before.Seed) != before.Seed
            || changes.Strategies?.ToHashSet().SetEquals(before.Strategies) == false;
        var needsTime = isOtherSearch && before.State == CampaignState.Finished && changes.TimeLimit is null;
        if ((changes.More ?? (needsTime ? limit : null)) is { } more)
        {
            changes = changes with { TimeLimit = limit + more, More = null };
            CampaignRules.Check(changes);
        }

        await CallAsync(() => Campaign(name).Resume(changes), cancellation);
    }

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        CallAsync(Campaign(name).Delete, cancellation);

    /// <summary>
    /// The best stored result, finished or not; null before any work on the instance, and after a fault.
    /// </summary>
    public async Task<SolveResult?> ResultAsync(
        CampaignStatus campaign, InstanceStatus instance, CancellationToken cancellation)
    {
        var stored =
            await CallAsync(() => Archive.GetResult(InstanceKey.Of(campaign.Name, instance.Hash)), cancellation);
        return stored?.Result is { StopReason: StopReason.Stopped } cut && campaign.State == CampaignState.Expired
            ? cut with { StopReason = StopReason.Time }
            : stored?.Result;
    }

    /// <summary>The instance as it was submitted.</summary>
    public async Task<Instance> DefinitionAsync(string name, InstanceStatus instance, CancellationToken cancellation)
    {
        var json = await CallAsync(() => Archive.GetInstance(InstanceKey.Of(name, instance.Hash)), cancellation)
            ?? throw CampaignException.Unknown(name);
        return InstanceFile.Parse(Encoding.UTF8.GetBytes(json), "the stored instance") with { Name = instance.Title };
    }

    public Task<ClusterLoad> LoadAsync(CancellationToken cancellation) => CallAsync(Scheduler.GetLoad, cancellation);

    /// <summary>The instances of running campaigns that wait for a core.</summary>
    public async Task<int> QueueLengthAsync(CancellationToken cancellation) =>
        (await ListAsync(openOnly: true, cancellation)).Where(status => !status.IsOver()).Sum(status => status.Waiting);

    private async Task UploadAsync(
        string name, IReadOnlyList<SubmittedInstance> instances, CancellationToken cancellation)
    {
        var characters = 0L;
        var uploads = instances.DistinctBy(one => one.Item.Hash)
            .Select(one => new Definition(InstanceKey.Of(name, one.Item.Hash), one.Json))
            .GroupBy(definition => (characters += definition.Json.Length) / UploadCharacters);
        foreach (var upload in uploads)
        {
            await CallAsync(() => Archive.Put([.. upload]), cancellation);
        }

        await Tasks.ForEachAsync(instances.Where(one => one.Starts.Length > 0), async one =>
        {
            foreach (var start in one.Starts)
            {
                await CallAsync(
                    () => grains.Instance(InstanceKey.Of(name, one.Item.Hash)).WarmStart(start), cancellation);
            }
        });
    }

    private ICampaignGrain Campaign(string name)
    {
        CampaignRules.CheckName(name);
        return grains.Campaign(name);
    }
}
