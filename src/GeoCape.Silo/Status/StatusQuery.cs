using System.Collections.Concurrent;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Silo.Status;

/// <summary>What the status command asks for: one campaign with some of its instances, or with no name, all.</summary>
internal sealed record StatusQuery(string? Campaign, int Offset, int Count)
{
    public async Task<StatusAnswer> AskAsync(CampaignClient campaigns, CancellationToken cancellation)
    {
        if (Campaign is not null)
        {
            var status = await campaigns.StatusAsync(Campaign, cancellation);
            return new([status], [.. await campaigns.InstancesAsync(Campaign, Offset, Count, cancellation)], null, []);
        }

        var warnings = new ConcurrentQueue<string>();
        var all = await campaigns.ListAsync(openOnly: false, cancellation, warnings.Enqueue);
        return new(all, [], await campaigns.LoadAsync(cancellation), [.. warnings]);
    }
}

/// <summary>The load comes only with the list of all campaigns.</summary>
internal sealed record StatusAnswer(
    CampaignStatus[] Campaigns, InstanceStatus[] Instances, ClusterLoad? Load, string[] Warnings);
