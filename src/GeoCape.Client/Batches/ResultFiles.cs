using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Batches;

/// <summary>Writes a campaign's stored results as files.</summary>
internal sealed class ResultFiles(CampaignClient campaigns, string folder)
{
    public string PathOf(InstanceStatus instance) => CampaignRules.IsFileStem(instance.Name)
        ? Path.Combine(folder, instance.Name + ResultFile.Suffix)
        : throw new InvalidDataException($"the instance name '{instance.Name}' cannot name a file");

    /// <returns>What was written; null when the instance has no result.</returns>
    public async Task<SolveResult?> WriteAsync(
        CampaignStatus campaign, InstanceStatus instance, CancellationToken cancellation)
    {
        if (await campaigns.ResultAsync(campaign, instance, cancellation) is not { } result)
        {
            return null;
        }

        ResultFile.Write(
            PathOf(instance), await campaigns.DefinitionAsync(campaign.Name, instance, cancellation), result);
        return result;
    }
}
