using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

internal static class ResumeCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var timeLimit =
            Options.Duration("--time-limit", "New solving time for each instance, counting what it has used");
        var gap = Options.Gap("--gap", "New target gap");
        var priority = Options.Integer("--priority", "New priority", 1, CampaignSettings.HighestPriority);
        var deadline = Options.Duration("--deadline", "New deadline, from now; one that has passed is dropped");
        var command = new Command("resume", "Go on with a campaign's open instances, perhaps with more time.")
        {
            name, timeLimit, gap, priority, deadline,
        };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            var campaign = parsed.GetRequiredValue(name);
            var changes = new CampaignChanges(
                parsed.GetValue(timeLimit), parsed.GetValue(gap), parsed.GetValue(priority), parsed.GetValue(deadline));
            var before = await campaigns.StatusAsync(campaign, cancellation);
            await campaigns.ResumeAsync(campaign, changes, cancellation);
            var after = await campaigns.StatusAsync(campaign, cancellation);
            CampaignCommand.Warn(Notices.ForTerminal.OfResumed(before, after));
            CampaignCommand.Report(after);
            return ExitCode.Done;
        });
    }
}
