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
    private readonly Pages pages;
    private readonly List<StoredEntry> entries = [];
    private readonly List<long> changedAt = [];
    private readonly Dictionary<string, Work> works = [];
    private readonly HashSet<int> dirtyPages = [];
    private readonly SerialQueue writing = new();
    private long lastChange;

    /// <summary>An addition that the stored campaign may or may not count. The last page must keep it.</summary>
    private StoredEntry[] inDoubt = [];

    private CampaignListing(Pages pages, StoredEntry[] stored)
    {
        this.pages = pages;
        Array.ForEach(stored, List);

        // A crash may have parted the pages of items that share their content.
        foreach (var (item, summary) in stored.Where(entry => entry.Summary is not null))
        {
            Take(works[item.Hash], summary!);
        }

        dirtyPages.RemoveWhere(page => Positions(page).All(at => entries[at].Summary == WorkAt(at).Latest));
    }

    public IReadOnlyDictionary<string, Work> Works => works;

    public int Count => entries.Count;

    public IEnumerable<CampaignItem> Items => entries.Select(entry => entry.Item);

    public bool IsDirty => dirtyPages.Count > 0;

    public static int PagesFor(int count) => (count + StoredPage.Size - 1) / StoredPage.Size;

    public static async Task<CampaignListing> CreateAsync(Documents documents, string campaign, CampaignItem[] items)
    {
        var listing = new CampaignListing(new Pages(documents, campaign), []);
        await listing.AppendAsync(items, () => Task.CompletedTask);
        return listing;
    }

    /// <summary>The pages may hold more than are counted, from an addition that a crash cut short.</summary>
    public static async Task<CampaignListing> LoadAsync(Documents documents, string campaign, int count)
    {
        var pages = new Pages(documents, campaign);
        var stored = await Task.WhenAll(Enumerable.Range(0, PagesFor(count)).Select(page => pages[page].ReadAsync()));
        StoredEntry[] entries = [.. stored.SelectMany(page => page?.Entries ?? []).Take(count)];
        return entries.Length == count
            ? new CampaignListing(pages, entries)
            : throw new InvalidDataException($"a part of campaign '{campaign}' is missing from the store");
    }

    /// <summary>Stores more items, and lists them once <paramref name="commit"/> has stored their number.</summary>
    public Task AppendAsync(CampaignItem[] items, Func<Task> commit) => writing.RunAsync(async () =>
    {
        StoredEntry[] added =
            [.. items.Select(item => new StoredEntry(item, works.GetValueOrDefault(item.Hash)?.Latest))];
        var first = Count / StoredPage.Size;
        var contents = entries.Skip(first * StoredPage.Size).Concat(added).Chunk(StoredPage.Size).Index();
        await Tasks.ForEachAsync(contents, page => pages[first + page.Index].WriteAsync(new StoredPage(page.Item)));
        inDoubt = added;
        await commit();
        inDoubt = [];
        foreach (var entry in added)
        {
            List(entry);
            if (entry.Summary != works[entry.Item.Hash].Latest)
            {
                dirtyPages.Add((Count - 1) / StoredPage.Size);
            }
        }
    });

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

    public Task StoreAsync() => writing.RunAsync(() => Task.WhenAll(dirtyPages.ToList().Select(StorePageAsync)));

    public int IndexOf(string name) => entries.FindIndex(entry => entry.Item.Name == name);

    public InstanceState StateAt(int position, StoredCampaign campaign) => entries[position].Summary switch
    {
        var summary when Work.IsDone(summary, campaign) =>
            summary!.Fault is null ? InstanceState.Finished : InstanceState.Failed,
        _ => WorkAt(position) is var work && (work.Cores > 0 || Work.IsDone(work.Latest, campaign))
            ? InstanceState.Running
            : InstanceState.Waiting,
    };

    /// <summary>Of a finished instance, as in <see cref="InstanceStatus.IsOptimal"/>.</summary>
    public bool IsOptimalAt(int position) => entries[position].Summary is { } summary
        && (summary.Verdict == StopReason.Optimal || summary.Bound <= summary.Gain);

    public double SecondsAt(int position) => entries[position].Summary?.Seconds ?? 0;

    public bool IsCertifiedAt(int position) => entries[position].Summary?.IsCertified == true;

    public InstanceStatus StatusAt(int position, StoredCampaign campaign)
    {
        var ((item, summary), state) = (entries[position], StateAt(position, campaign));
        var figures = summary?.Fault is null ? summary : null;
        return new InstanceStatus(
            item.Name, item.Title, item.Hash, state, state == InstanceState.Finished ? figures?.Verdict : null,
            figures?.Gain, figures?.Bound, figures is null ? null : SolveResult.GapOf(figures.Gain, figures.Bound),
            summary?.Seconds ?? 0, figures?.GainBy, figures?.BoundBy, figures?.OpenSubproblems ?? 0,
            state == InstanceState.Running ? WorkAt(position).Cores : 0,
            state == InstanceState.Finished && figures!.LastWorkedEpoch > 0 && figures.LastWorkedEpoch < campaign.Epoch,
            summary?.Fault, figures?.IsCertified ?? false)
        {
            CoreSeconds = summary?.CoreSeconds ?? summary?.Seconds ?? 0,
            LastImproved = figures?.LastImproved,
            LastImprovedSeconds = figures?.LastImprovedSeconds,
        };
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

    private void List(StoredEntry entry)
    {
        works.TryAdd(entry.Item.Hash, new Work(entry.Item.Hash, Count));
        works[entry.Item.Hash].Positions.Add(Count);
        changedAt.Add(entry.Summary is null ? 0 : ++lastChange);
        entries.Add(entry);
    }

    private Work WorkAt(int position) => works[entries[position].Item.Hash];

    private IEnumerable<int> Positions(int page) =>
        Enumerable.Range(page * StoredPage.Size, Math.Min(StoredPage.Size, Count - (page * StoredPage.Size)));

    private async Task StorePageAsync(int page)
    {
        dirtyPages.Remove(page);
        StoredEntry[] written = [.. Positions(page).Select(at => entries[at] with { Summary = WorkAt(at).Latest })];
        try
        {
            await pages[page].WriteAsync(new StoredPage([.. written.Concat(inDoubt).Take(StoredPage.Size)]));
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

    /// <summary>Each is opened once, since a document remembers the version that it last read or wrote.</summary>
    private sealed class Pages(Documents documents, string campaign)
    {
        private readonly Dictionary<int, Document<StoredPage>> open = [];

        public Document<StoredPage> this[int page] =>
            open.GetValueOrDefault(page) ?? (open[page] = documents.Page(campaign, page));
    }
}
