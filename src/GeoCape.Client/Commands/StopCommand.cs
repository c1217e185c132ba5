using System.CommandLine;

namespace GeoCape.Client.Commands;

internal static class StopCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var command = new Command("stop", "Stop a campaign, and wait until its best results are stored.") { name };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            await campaigns.StopAsync(parsed.GetRequiredValue(name), cancellation);
            return await CampaignCommand.ReportAsync(campaigns, parsed.GetRequiredValue(name), cancellation);
        });
    }
}
