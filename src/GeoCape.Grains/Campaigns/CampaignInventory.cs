using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>Everything stored in a campaign's name, listed or not, so that it can be forgotten or deleted.</summary>
internal sealed class CampaignInventory(Documents documents, IGrains grains, string campaign)
{
    private static readonly StoredHoldings Nothing = new([], 0, 0);

    private readonly Document<StoredHoldings> document = documents.Holdings(campaign);

    /// <summary>Notes a submission's instances before they are stored, and forgets their work if it asks to.</summary>
    public async Task AddAsync(Submission submission)
    {
        var earlier = await AddAsync(submission.Items, submission.Items.Length);
        if (submission.Mode == SubmitMode.Fresh)
        {
            await Tasks.ForEachAsync(earlier.Intersect(submission.Items.Select(item => item.Hash)), ForgetAsync);
        }
    }

    /// <summary>Notes some instances, and the pages of a list of so many in all.</summary>
    /// <returns>The hashes that it held before.</returns>
    public async Task<string[]> AddAsync(CampaignItem[] items, int listed)
    {
        var held = await document.ReadAsync() ?? Nothing;
        string[] hashes = [.. held.Hashes.Union(items.Select(item => item.Hash))];
        var pages = Math.Max(held.Pages, CampaignListing.PagesFor(listed));
        if (hashes.Length > held.Hashes.Length || pages > held.Pages)
        {
            await document.WriteAsync(held with { Hashes = hashes, Pages = pages });
        }

        return held.Hashes;
    }

    public async Task<bool> HoldsAllAsync(CampaignItem[] items) =>
        !items.Select(item => item.Hash).Except((await document.ReadAsync() ?? Nothing).Hashes).Any();

    /// <summary>
    /// An epoch above all that this name has had, whether the clock went back or the campaign was deleted.
    /// </summary>
    public async Task<long> NextEpochAsync()
    {
        var held = await document.ReadAsync() ?? Nothing;
        var epoch = Math.Max(held.LastEpoch + 1, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        await document.WriteAsync(held with { LastEpoch = epoch });
        return epoch;
    }

    public Task<bool> ExistsAsync() => document.ExistsAsync();

    public async Task DeleteAsync()
    {
        var held = await document.ReadAsync() ?? Nothing;
        await Tasks.ForEachAsync(held.Hashes, async hash =>
        {
            await documents.Definition(InstanceKey.Of(campaign, hash)).DeleteAsync();
            await ForgetAsync(hash);
        });
        await Tasks.ForEachAsync(Enumerable.Range(0, held.Pages), page => documents.Page(campaign, page).DeleteAsync());
        await document.DeleteAsync();
    }

    private Task ForgetAsync(string hash) => grains.Instance(InstanceKey.Of(campaign, hash)).Forget();
}
