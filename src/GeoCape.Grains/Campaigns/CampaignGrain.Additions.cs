using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;

namespace GeoCape.Grains.Campaigns;

/// <summary>Adding instances. The epoch stays, so running ones go on and ended ones do not run again.</summary>
internal sealed partial class CampaignGrain
{
    public Task<CampaignItem[]> PrepareAddition(CampaignItem[] items) => changing.RunAsync(async () =>
    {
        var added = NotListed(items);
        if (added.Length > 0)
        {
            await Inventory.AddAsync(added, Known.Listing.Count + added.Length);
        }

        return added;
    });

    public Task Add(CampaignItem[] items) => changing.RunAsync(async () =>
    {
        if (NotListed(items) is [_, ..] added)
        {
            if (!await Inventory.HoldsAllAsync(added))
            {
                throw CampaignException.Conflict($"campaign '{name}' was deleted while instances were added to it");
            }

            // Another addition may have come between this one's two steps, so it may need more pages than were noted.
            var longer = Known.Settings with { Count = Known.Listing.Count + added.Length };
            await Inventory.AddAsync(added, longer.Count);
            await Known.Listing.AppendAsync(added, () => StoreLongerAsync(longer));
            listed = Known with { Settings = longer };
            Array.ForEach(added, item => Known.Queue.Place(Known.Listing.Works[item.Hash]));
            CarryOn();
        }

        await AnnounceAsync();
    });

    private async Task StoreLongerAsync(StoredCampaign longer)
    {
        try
        {
            await document.WriteAsync(longer);
        }
        catch (StorageException)
        {
            // The write may have arrived all the same, and only a new activation can tell.
            activation.DeactivateOnIdle();
            throw;
        }
    }

    private CampaignItem[] NotListed(CampaignItem[] items)
    {
        var hashes = Known.Listing.Items.ToDictionary(item => item.Name, item => item.Hash);
        if (Array.Find(items, item => hashes.GetValueOrDefault(item.Name, item.Hash) != item.Hash) is { } other)
        {
            throw CampaignException.Conflict(
                $"campaign '{name}' already has another instance named {TerminalText.Quote(other.Name)}; "
                + "rename the new one");
        }

        var added = Array.FindAll(items, item => !hashes.ContainsKey(item.Name));
        return hashes.Count + added.Length <= Submission.MostItems ? added : throw CampaignException.Conflict(
            $"campaign '{name}' has {hashes.Count} instances, and {added.Length} more would pass the limit of "
            + $"{Submission.MostItems}");
    }
}
