using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

/// <summary>What the commands that act on a running silo or cluster have in common.</summary>
internal static class CampaignCommand
{
    public delegate Task<int> Act(CampaignClient campaigns, ParseResult parsed, CancellationToken cancellation);

    public static Argument<string> NameArgument() => new("campaign") { Description = "The campaign's name" };

    /// <summary>Adds the options that find the silos, and an action that runs once connected.</summary>
    public static Command Connected(this Command command, Act act)
    {
        var cluster = new ClusterOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            using var connection = await cluster.ConnectAsync(parsed, cancellation);
            return await act(connection.Campaigns, parsed, cancellation);
        });
        return command;
    }

    /// <summary>Says how a campaign stands, on standard output.</summary>
    public static void Report(CampaignStatus status) =>
        Console.WriteLine($"{status.Name} is {Figures.Name(status.State)}: {Figures.Progress(status)}");

    public static void Warn(string? notice)
    {
        if (notice is not null)
        {
            Errors.Warn(notice);
        }
    }

    public static async Task<int> ReportAsync(CampaignClient campaigns, string name, CancellationToken cancellation)
    {
        Report(await campaigns.StatusAsync(name, cancellation));
        return ExitCode.Done;
    }
}
