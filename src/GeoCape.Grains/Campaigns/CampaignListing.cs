using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>A campaign's items, in stored pages. It shows only what it has stored, so no figure moves back.</summary>
internal sealed class CampaignListing
{
    private const int MostChanges = 1000;

    private readonly Guid id = Guid.NewGuid();
    private readonly Document<StoredPage>[] pages;
    private readonly StoredEntry[] entries;
    private readonly long[] changedAt;
    private readonly Dictionary<string, Work> works = [];
    private readonly HashSet<int> dirtyPages = [];
    private long lastChange;

    private CampaignListing(Document<StoredPage>[] pages, StoredEntry[] entries)
    {
        (this.pages, this.entries, changedAt) = (pages, entries, new long[entries.Length]);
        foreach (var (position, (item, summary)) in entries.Index())
        {
            works.TryAdd(item.Hash, new Work(item.Hash, position));
            works[item.Hash].Positions.Add(position);
            changedAt[position] = summary is null ? 0 : ++lastChange;
        }

        // A crash may have parted the pages of items that share their content.
        foreach (var (item, summary) in entries.Where(entry => entry.Summary is not null))
        {
            Take(works[item.Hash], summary!);
        }

        dirtyPages.RemoveWhere(page => Positions(page).All(at => entries[at].Summary == WorkAt(at).Latest));
    }

    public IReadOnlyDictionary<string, Work> Works => works;

    public int Count => entries.Length;

    public bool IsDirty => dirtyPages.Count > 0;

    public static int PagesFor(int count) => (count + StoredPage.Size - 1) / StoredPage.Size;

    public static async Task<CampaignListing> CreateAsync(Documents documents, string campaign, CampaignItem[] items)
    {
        var pages = Open(documents, campaign, items.Length);
        StoredEntry[] entries = [.. items.Select(item => new StoredEntry(item, null))];
        await Tasks.ForEachAsync(
            pages.Zip(entries.Chunk(StoredPage.Size)), page => page.First.WriteAsync(new StoredPage(page.Second)));
        return new CampaignListing(pages, entries);
    }

    public static async Task<CampaignListing> LoadAsync(Documents documents, string campaign, int count)
    {
        var pages = Open(documents, campaign, count);
        var stored = await Task.WhenAll(pages.Select(page => page.ReadAsync()));
        return new CampaignListing(pages, [.. stored.SelectMany(page => page?.Entries
            ?? throw new InvalidDataException($"a part of campaign '{campaign}' is missing from the store"))]);
    }

    /// <summary>Keeps a report for the next write, unless it is late or repeated.</summary>
    public void Take(Work work, InstanceSummary summary)
    {
        if (work.Latest is not { } known
            || (summary.Epoch, summary.Revision).CompareTo((known.Epoch, known.Revision)) > 0)
        {
            (work.Latest, work.Spent) = (summary, TimeSpan.FromSeconds(summary.Seconds));
            dirtyPages.UnionWith(work.Positions.Select(position => position / StoredPage.Size));
        }
    }

    public Task StoreAsync() => Task.WhenAll(dirtyPages.ToList().Select(StorePageAsync));

    public int IndexOf(string name) => Array.FindIndex(entries, entry => entry.Item.Name == name);

    public InstanceState StateAt(int position, long epoch) => entries[position].Summary switch
    {
        var summary when Work.IsDone(summary, epoch) =>
            summary!.Fault is null ? InstanceState.Finished : InstanceState.Failed,
        _ => WorkAt(position) is var work && (work.Cores > 0 || Work.IsDone(work.Latest, epoch))
            ? InstanceState.Running
            : InstanceState.Waiting,
    };

    public bool IsOptimalAt(int position) => entries[position].Summary?.Verdict == StopReason.Optimal;

    public InstanceStatus StatusAt(int position, long epoch)
    {
        var ((item, summary), state) = (entries[position], StateAt(position, epoch));
        var figures = summary?.Fault is null ? summary : null;
        return new InstanceStatus(
            item.Name, item.Title, item.Hash, state, state == InstanceState.Finished ? figures?.Verdict : null,
            figures?.Gain, figures?.Bound, figures is null ? null : SolveResult.GapOf(figures.Gain, figures.Bound),
            summary?.Seconds ?? 0, figures?.GainBy, figures?.BoundBy, figures?.OpenSubproblems ?? 0,
            state == InstanceState.Running ? WorkAt(position).Cores : 0,
            state == InstanceState.Finished && figures!.LastWorkedEpoch > 0 && figures.LastWorkedEpoch < epoch,
            summary?.Fault, figures?.IsCertified ?? false);
    }

    public bool HasChangedSince(WatchCursor? cursor) => cursor?.Listing != id || cursor.Change < lastChange;

    /// <summary>The positions that changed since a cursor, oldest first, and the cursor after them.</summary>
    public (int[] Positions, WatchCursor Cursor) ChangesSince(WatchCursor? cursor)
    {
        var since = cursor?.Listing == id ? cursor.Change : 0;
        int[] changed =
            [.. Enumerable.Range(0, Count).Where(at => changedAt[at] > since).OrderBy(at => changedAt[at])
                .Take(MostChanges)];
        return (changed, new WatchCursor(id, changed.Length > 0 ? changedAt[changed[^1]] : since));
    }

    private static Document<StoredPage>[] Open(Documents documents, string campaign, int count) =>
        [.. Enumerable.Range(0, PagesFor(count)).Select(page => documents.Page(campaign, page))];

    private Work WorkAt(int position) => works[entries[position].Item.Hash];

    private IEnumerable<int> Positions(int page) =>
        Enumerable.Range(page * StoredPage.Size, Math.Min(StoredPage.Size, Count - (page * StoredPage.Size)));

    private async Task StorePageAsync(int page)
    {
        dirtyPages.Remove(page);
        StoredEntry[] written = [.. Positions(page).Select(at => entries[at] with { Summary = WorkAt(at).Latest })];
        try
        {
            await pages[page].WriteAsync(new StoredPage(written));
        }
        catch (StorageException)
        {
            dirtyPages.Add(page);
            throw;
        }

        var news = Positions(page).Zip(written).Where(pair => entries[pair.First] != pair.Second);
        foreach (var (position, entry) in news)
        {
            (entries[position], changedAt[position]) = (entry, ++lastChange);
        }
    }
}
