using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;

namespace GeoCape.Client.Commands;

internal static class WatchCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var command = new Command("watch", "Follow a campaign until it is over. Ctrl-C leaves it running.") { name };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            var (campaign, failed) = (parsed.GetRequiredValue(name), 0);
            await ProgressView.ShowAsync(campaigns.WatchAsync(campaign, cancellation), update =>
            {
                failed = update.Status.Failed;
                return Task.CompletedTask;
            });
            await CampaignCommand.ReportAsync(campaigns, campaign, cancellation);
            return failed > 0 ? ExitCode.Failed : ExitCode.Done;
        });
    }
}
