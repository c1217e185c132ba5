using GeoCape.Grains.Contracts;
using GeoCape.Grains.Metrics;

namespace GeoCape.Silo.Metrics;

/// <summary>Asks the campaigns for their figures, if this silo is the cluster's reporter.</summary>
internal sealed class CensusTaker(IGrainFactory grains, ISiloStatusOracle membership)
{
    private readonly ShownCampaigns shown = new(TimeProvider.System);

    /// <returns>Null where another silo is the reporter.</returns>
    public async Task<Census?> TakeAsync()
    {
        if (membership.CurrentStatus != SiloStatus.Active
            || !await grains.GetGrain<IReporterGrain>(0).Claim(membership.SiloAddress))
        {
            return null;
        }

        var scheduler = grains.GetGrain<ISchedulerGrain>(0);
        var names = shown.Choose(await scheduler.List(openOnly: true), await scheduler.List(openOnly: false));
        var campaigns = await Task.WhenAll(names.Select(ReadAsync));
        return new Census(
            membership.GetApproximateSiloStatuses(onlyActive: true).Count,
            [.. campaigns.Where(campaign => campaign is not null).Select(campaign => campaign!.Value)]);
    }

    private async Task<(CampaignStatus, InstanceStatus[])?> ReadAsync(string name)
    {
        var campaign = grains.GetGrain<ICampaignGrain>(name);
        try
        {
            var status = await campaign.GetStatus();
            return status.Running > 0 && await campaign.Watch(null) is var update
                ? (update.Status, update.Running)
                : (status, []);
        }
        catch (Exception failure) when (failure is CampaignException or InvalidDataException)
        {
            // It was deleted a moment ago, or is damaged.
            return null;
        }
    }
}
