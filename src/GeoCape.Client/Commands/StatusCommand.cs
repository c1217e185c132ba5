using System.CommandLine;
using System.Text.Json;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Status;

namespace GeoCape.Client.Commands;

internal static class StatusCommand
{
    private const int ShownByDefault = 50;

    public static Command Create()
    {
        var name = new Argument<string?>("campaign")
        {
            Description = "The campaign; all if none",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON" };
        var offset = Options.Integer("--offset", "Skip so many of its instances", 0);
        var limit =
            Options.Integer("--limit", $"Show so many of them [default: {ShownByDefault}, or all with --json]", 0);
        var command =
            new Command("status", "Show the campaigns, or one with its instances.") { name, json, offset, limit };
        var cluster = new ClusterOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var asJson = parsed.GetValue(json);
            var count = parsed.GetValue(limit) ?? (asJson ? int.MaxValue : ShownByDefault);
            var query = new StatusQuery(parsed.GetValue(name), parsed.GetValue(offset) ?? 0, count);
            await AskAndShowAsync(cluster.ReadAddress(parsed), query, asJson, cancellation);
            return ExitCode.Done;
        });
        return command;
    }

    private static async Task AskAndShowAsync(
        ClusterAddress address, StatusQuery query, bool asJson, CancellationToken cancellation)
    {
        var redis = address.Tls is null ? address.Cluster : null;
        var profile = StartupProfile.Start(redis is null ? "status" : "status-shortcut");
        if (redis is not null && await StatusShortcut.AskAsync(redis, query, cancellation) is { } answer)
        {
            Show(answer, asJson);
            profile?.Keep("StackExchange.Redis");
            return;
        }

        Show(await AskGrainsAsync(address, query, cancellation), asJson);
        if (redis is null)
        {
            profile?.Keep();
        }
    }

    private static async Task<StatusAnswer> AskGrainsAsync(
        ClusterAddress address, StatusQuery query, CancellationToken cancellation)
    {
        using var connection = await ClusterConnection.OpenAsync(address, cancellation);
        return await query.AskAsync(connection.Campaigns, cancellation);
    }

    private static void Show(StatusAnswer answer, bool asJson)
    {
        var (campaigns, instances, load, warnings) = answer;
        Array.ForEach(warnings, Errors.Warn);
        if (load is not null)
        {
            ShowCampaigns(
                campaigns, asJson ? JsonSerializer.Serialize(campaigns, StatusJson.Default.CampaignStatusArray) : null);
            Console.Error.WriteLine($"{load.BusyCores} of {Figures.Count(load.Cores, "core")} busy");
            return;
        }

        var report = new CampaignReport(campaigns[0], instances);
        ShowCampaigns(campaigns, asJson ? JsonSerializer.Serialize(report, StatusJson.Default.CampaignReport) : null);
        if (!asJson && instances.Length > 0)
        {
            ShowInstances(report);
        }
    }

    private static void ShowCampaigns(CampaignStatus[] campaigns, string? json)
    {
        if (json is not null || campaigns.Length == 0)
        {
            Console.WriteLine(json ?? "no campaigns");
        }
        else
        {
            string[] header =
            [
                "campaign", "state", "instances", "finished", "optimal", "certified", "failed", "running", "cores",
                "priority", "deadline",
            ];
            new TextTable(2, header, campaigns.Select(one => new[]
            {
                one.Name, Figures.Name(one.State), $"{one.Instances}", $"{one.Finished}", $"{one.Optimal}",
                $"{one.Certified}", $"{one.Failed}", $"{one.Running}", $"{one.Cores}", $"{one.Priority}",
                one.Deadline is { } end ? $"{end:yyyy-MM-ddTHH:mmZ}" : "-",
            }))
            {
                Spare = ["priority", "cores", "deadline", "running", "failed", "finished"],
            }.Print();
        }

        foreach (var fault in campaigns.Select(campaign => campaign.StorageFault).OfType<string>().Distinct())
        {
            Errors.Warn($"work waits for the store: {fault}");
        }
    }

    private static void ShowInstances(CampaignReport report)
    {
        Console.WriteLine();
        InstanceTable.WithProgress(report.Instances, DateTimeOffset.UtcNow).Print();
        if (report.Instances.Count < report.Campaign.Instances)
        {
            Console.WriteLine(
                $"{report.Instances.Count} of {report.Campaign.Instances} shown; see --offset and --limit");
        }

        foreach (var failed in report.Instances.Where(instance => instance.Error is not null))
        {
            Errors.Warn($"{failed.Name}: {failed.Error}");
        }
    }
}
