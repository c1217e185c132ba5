using System.CommandLine;
using System.CommandLine.Parsing;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core;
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
        var add = new Option<bool>("--add") { Description = "Add the instances to the stored campaign of this --name" };
        var command = new Command("submit", "Store a campaign on a silo or cluster, and print its name.")
        {
            name, add, priority, deadline,
        };
        var search = new SearchOptions(command);
        var cluster = new ClusterOptions(command);
        command.Validators.Add(given =>
        {
            if (given.GetResult(add) is { Implicit: false } && given.GetResult(name) is null)
            {
                given.AddError("--add needs the campaign's --name");
            }
        });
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
            var campaigns = connection.Campaigns;
            if (parsed.GetValue(add))
            {
                RefuseOtherSettings(parsed, settings, await campaigns.StatusAsync(campaign, cancellation));
                Console.Error.WriteLine(await AddAsync(campaigns, campaign, batch.Instances, cancellation));
            }
            else
            {
                var isNew =
                    await campaigns.SubmitAsync(campaign, batch.Instances, settings, SubmitMode.Create, cancellation);
                Console.Error.WriteLine(
                    $"{(isNew ? "stored" : "already stored")}: {Figures.Count(batch.Instances.Count, "instance")}");
            }

            CampaignCommand.Warn(Notices.ForTerminal.OfIdle(await campaigns.StatusAsync(campaign, cancellation)));
            Console.WriteLine(campaign);
            return batch.HasBadInput ? ExitCode.BadInput : ExitCode.Done;
        });
        return command;
    }

    /// <returns>What happened, in words.</returns>
    private static async Task<string> AddAsync(
        CampaignClient campaigns, string campaign, List<SubmittedInstance> instances, CancellationToken cancellation)
    {
        var added = await campaigns.PrepareAdditionAsync(campaign, instances, cancellation);
        await campaigns.AddAsync(campaign, added, cancellation);
        return $"added: {Figures.Count(added.Count, "instance")}"
            + (added.Count < instances.Count ? $"; already stored: {instances.Count - added.Count}" : "");
    }

    /// <summary>A setting may be repeated, but one that would be ignored is refused.</summary>
    private static void RefuseOtherSettings(ParseResult parsed, CampaignSettings wanted, CampaignStatus campaign)
    {
        var given = parsed.CommandResult.Children.OfType<OptionResult>().Where(option => !option.Implicit);
        var other = given.Select(option => option.Option.Name).FirstOrDefault(option => option switch
        {
            "--time-limit" => wanted.Options.TimeLimit.TotalSeconds != campaign.TimeLimitSeconds,
            "--gap" => wanted.Options.Gap != campaign.TargetGap,
            "--priority" => wanted.Priority != campaign.Priority,
            "--certify" => wanted.Options.Certify != campaign.Certify,
            "--seed" => wanted.Options.Seed != campaign.Seed,
            "--strategies" => !wanted.Options.Strategies.ToHashSet().SetEquals(campaign.Strategies),
            "--work-limit" => wanted.Options.WorkLimit != campaign.WorkLimit,
            _ => option is "--deadline" or "--first-pass",
        });
        if (other is not null)
        {
            throw new BadInputException(
                $"added instances take the settings of campaign '{campaign.Name}', so leave out {other}; "
                + "'geocape resume' changes them");
        }
    }
}
