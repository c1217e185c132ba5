using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using static GeoCape.Core.Formats.CsvRows;

namespace GeoCape.Client.Views;

/// <summary>An instance's improvements, and then a step with no strategy for how it stands now.</summary>
internal sealed record InstanceHistory(string Name, HistoryStep[] Steps)
{
    private const int FetchedAtOnce = 8;

    public double Gap => GapOf(Steps[^1]);

    public static double GapOf(HistoryStep step) => SolveResult.GapOf(step.Gain, step.Bound);

    /// <summary>Of those instances that have figures.</summary>
    public static async Task<List<InstanceHistory>> FetchAsync(
        CampaignClient campaigns, CampaignStatus campaign, List<InstanceStatus> instances,
        CancellationToken cancellation)
    {
        var histories = new List<InstanceHistory>();
        foreach (var batch in instances.Where(instance => instance.Gain is not null).Chunk(FetchedAtOnce))
        {
            histories.AddRange(await Task.WhenAll(batch.Select(async instance =>
                Of(instance, (await campaigns.HistoryAsync(campaign.Name, instance, cancellation)).Improvements))));
        }

        return histories;
    }

    public static void WriteCsv(TextWriter writer, List<InstanceHistory> histories)
    {
        using var rows = new CsvRows(writer);
        rows.Write(["instance", "seconds", "coreSeconds", "gain", "bound", "gap", "strategy"]);
        foreach (var (name, steps) in histories)
        {
            Array.ForEach(steps, step => rows.Write(
            [
                Text(name), Number(step.Seconds), Number(step.CoreSeconds), Number(step.Gain), Number(step.Bound),
                Number(GapOf(step)), Text(step.Strategy),
            ]));
        }
    }

    /// <summary>In a running campaign the steps may be newer than the status.</summary>
    private static InstanceHistory Of(InstanceStatus now, HistoryStep[] steps) => new(
        now.Name,
        steps is [.., var last] && last.Seconds >= now.Seconds
            ? steps
            : [.. steps, new HistoryStep(now.Seconds, "", now.Gain!.Value, now.Bound!.Value, now.CoreSeconds)]);
}
