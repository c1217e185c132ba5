using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>Replaces the figures that release 0.1.0 listed with reviewed ones, once.</summary>
internal sealed partial class CampaignGrain
{
    /// <summary>Readers wait so long for it; in a larger campaign the rest follows in the background.</summary>
    private static readonly TimeSpan UsualReview = TimeSpan.FromSeconds(2);

    private async Task ReviewAsync(CampaignListing listing)
    {
        var (archive, isReopened) = (grains.Archive, false);
        if (listing.Works.Values.Where(work => work.Latest is { IsCertified: null }).ToList() is not [_, ..] old)
        {
            return;
        }

        await Tasks.ForEachAsync(old, async work =>
        {
            if (listed?.Listing == listing && await archive.GetSummary(InstanceKey.Of(name, work.Hash)) is { } reviewed)
            {
                isReopened |= (reviewed.Verdict, reviewed.Fault) != (work.Latest!.Verdict, work.Latest.Fault);
                listing.Take(work, reviewed);
                writer.Request();
            }
        });
        await writer.FlushAsync();
        if (isReopened && listed?.Listing == listing)
        {
            Start(listed.Settings, listing);
            Scheduler.Wake(name, listed.Settings.Priority).Ignore();
        }
    }
}
