using System.CommandLine;
using GeoCape.Client.CommandLine;

namespace GeoCape.Client.Commands;

internal static class DeleteCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var command =
            new Command("delete", "Stop a campaign, and delete its instances and results from the store.") { name };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            await campaigns.DeleteAsync(parsed.GetRequiredValue(name), cancellation);
            Console.WriteLine($"{parsed.GetRequiredValue(name)} is deleted");
            return ExitCode.Done;
        });
    }
}
