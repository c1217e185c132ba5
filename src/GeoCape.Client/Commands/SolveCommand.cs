using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;
using GeoCape.Silo.Web;

namespace GeoCape.Client.Commands;

/// <summary>
/// Solves a batch as a campaign that belongs to its state folder, so that the next run goes on from it.
/// </summary>
internal sealed class SolveCommand
{
    private const string EmbeddedCampaign = "solve";

    private readonly Command command = new("solve", "Solve instances, and write a result file for each.");
    private readonly SearchOptions search;
    private readonly ClusterOptions cluster;

    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the results",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<int?> threads =
        Options.Integer("--threads", "Solver threads [default: all cores]", 1, 4096);

    private readonly Option<int?> metricsPort = Options.Integer(
        "--metrics-port", "Serve Prometheus metrics on this loopback port while solving; 0 for any", 0, 65535);

    private readonly Option<bool> fresh = new("--fresh") { Description = "Forget earlier work on these instances" };

    private readonly Option<string?> state = new("--state")
    {
        Description = "Folder for the state that a rerun resumes from [default: .geocape in the results' folder]",
        HelpName = "dir",
    };

    private SolveCommand()
    {
        command.Add(output);
        search = new SearchOptions(command);
        Array.ForEach<Option>([threads, fresh, state, metricsPort], command.Add);
        cluster = new ClusterOptions(command, ClusterOptions.Role.Solve);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new SolveCommand().command;

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (settings, folder) = (search.Read(parsed), parsed.GetRequiredValue(output));
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new BadInputException($"--out needs a folder, and '{folder}' is not one");
        }

        var batch =
            InstanceBatch.Read(parsed.GetRequiredValue(search.Paths), parsed.GetValue(search.From), interruption);
        if (batch.Instances.Count == 0)
        {
            return ExitCode.BadInput;
        }

        using var claim = new StateFolder(parsed.GetValue(state) ?? Path.Combine(folder, ".geocape"));
        var request = new Request(
            batch, settings, parsed.GetValue(fresh) ? SubmitMode.Fresh : SubmitMode.Continue, folder, claim);
        var code = cluster.IsGiven(parsed)
            ? await RunOnClusterAsync(parsed, request, interruption)
            : await RunHereAsync(parsed, request, interruption);
        return code == ExitCode.Done && batch.HasBadInput ? ExitCode.BadInput : code;
    }

    private async Task<int> RunHereAsync(ParseResult parsed, Request request, CancellationToken interruption)
    {
        var cores = new CoreSettings(parsed.GetValue(threads) ?? Environment.ProcessorCount) { GivesWay = false };
        var (plain, port) = (new SiloSettings(cores) { State = request.State }, parsed.GetValue(metricsPort));
        var silo = await SiloHost.StartAsync(port is null ? plain : plain.WithMetrics(port.Value), interruption);
        try
        {
            if (port is not null)
            {
                Console.Error.WriteLine($"metrics at {WebServer.UrlOf(silo)}/metrics");
            }

            var options = request.Settings.Options with { Threads = cores.Threads };
            await silo.Campaigns.SubmitAsync(
                EmbeddedCampaign, request.Batch.Instances, request.Settings with { Options = options }, request.Mode,
                interruption);

            // The cores start only now, so that none picks up what an earlier run left unfinished.
            silo.StartCores();
            return await new BatchRun(silo.Campaigns, EmbeddedCampaign, request.Folder, waitsForStore: false)
                .RunAsync(interruption);
        }
        finally
        {
            silo.Abandon();
        }
    }

    private async Task<int> RunOnClusterAsync(ParseResult parsed, Request request, CancellationToken interruption)
    {
        foreach (var option in new[] { threads, metricsPort }.Where(option => parsed.GetValue(option) is not null))
        {
            Errors.Warn($"{option.Name} has no effect here, as the silos have their own ('geocape silo --help')");
        }

        var owner = Encoding.UTF8.GetBytes($"{Environment.MachineName}:{Path.GetFullPath(request.State.Database)}");
        var name = $"solve-{Convert.ToHexStringLower(SHA256.HashData(owner))[..10]}";
        using var connection = await cluster.ConnectAsync(parsed, interruption);
        var campaigns = connection.Campaigns;
        await campaigns.SubmitAsync(name, request.Batch.Instances, request.Settings, request.Mode, interruption);
        Console.Error.WriteLine($"solving as campaign {name}");
        return await new BatchRun(campaigns, name, request.Folder, waitsForStore: true).RunAsync(interruption);
    }

    private sealed record Request(
        InstanceBatch Batch, CampaignSettings Settings, SubmitMode Mode, string Folder, StateFolder State);
}
