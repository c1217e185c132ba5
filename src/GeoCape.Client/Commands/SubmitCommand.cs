using System.CommandLine;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

internal static class SubmitCommand
{
    public static Command Create()
    {
        var name =
            new Option<string?>("--name") { Description = "The campaign's name [default: made from the submission]" };
        var priority = Options.Integer(
            "--priority",
            "Its share of the cores, relative to other campaigns [default: 1]",
            1,
            CampaignSettings.HighestPriority);
        var deadline = Options.Duration("--deadline", "End the whole campaign this long from now");
        var command = new Command("submit", "Store a campaign on a silo or cluster, and print its name.")
        {
            name, priority, deadline,
        };
        var search = new SearchOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = search.Read(parsed) with
            {
                Priority = parsed.GetValue(priority) ?? 1,
                Deadline = parsed.GetValue(deadline),
            };
            var paths = parsed.GetRequiredValue(search.Paths);
            var batch = InstanceBatch.Read(paths, parsed.GetValue(search.From), cancellation);
            if (batch.Instances.Count == 0)
            {
                return ExitCode.BadInput;
            }

            var first = Path.TrimEndingDirectorySeparator(Path.GetFullPath(paths.First(path => path.Length > 0)));
            var campaign = parsed.GetValue(name)
                ?? DefaultName.Of(Path.GetFileNameWithoutExtension(first), batch.Instances, settings);
            CampaignRules.CheckName(campaign);
            using var connection = await cluster.ConnectAsync(parsed, cancellation);
            var isNew = await connection.Campaigns.SubmitAsync(
                campaign, batch.Instances, settings, SubmitMode.Create, cancellation);
            Console.Error.WriteLine(
                $"{(isNew ? "stored" : "already stored")}: {Figures.Count(batch.Instances.Count, "instance")}");
            Console.WriteLine(campaign);
            return batch.HasBadInput ? ExitCode.BadInput : ExitCode.Done;
        });
        return command;
    }
}
