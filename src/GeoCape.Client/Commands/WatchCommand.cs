using System.CommandLine;
using System.Text.Json;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Status;

namespace GeoCape.Client.Commands;

internal static class WatchCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var json = new Option<bool>("--json") { Description = "Print a line of JSON for each update" };
        var command =
            new Command("watch", "Follow a campaign until it is over. Ctrl-C leaves it running.") { name, json };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            var updates = campaigns.WatchAsync(parsed.GetRequiredValue(name), cancellation);
            var last = await (parsed.GetValue(json) ? PrintAsync(updates) : ShowAsync(updates));
            return last.Failed > 0 ? ExitCode.Failed : ExitCode.Done;
        });
    }

    private static async Task<CampaignStatus> ShowAsync(IAsyncEnumerable<CampaignUpdate> updates)
    {
        CampaignStatus? last = null;
        await ProgressView.ShowAsync(updates, update => Task.FromResult(last = update.Status));
        CampaignCommand.Report(last!);
        CampaignCommand.Warn(Notices.ForTerminal.OfIdle(last!));
        return last!;
    }

    private static async Task<CampaignStatus> PrintAsync(IAsyncEnumerable<CampaignUpdate> updates)
    {
        CampaignStatus? last = null;
        using var output = new StandardOutput();
        await foreach (var update in updates)
        {
            var report = new CampaignReport(
                last = update.Status, [.. update.Changed.UnionBy(update.Running, instance => instance.Name)]);
            if (!output.TryWriteLine(JsonSerializer.SerializeToUtf8Bytes(report, StatusJson.OneLine.CampaignReport)))
            {
                break;
            }
        }

        return last!;
    }
}
