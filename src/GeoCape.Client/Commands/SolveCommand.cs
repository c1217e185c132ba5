using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;

namespace GeoCape.Client.Commands;

/// <summary>Solves a batch as a campaign that belongs to its state folder, so that the next run goes on from it.</summary>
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

    private readonly Option<int?> threads = Options.Integer("--threads", "Solver threads [default: all cores]", 1, 4096);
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
        Array.ForEach<Option>([threads, fresh, state], command.Add);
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

        var batch = InstanceBatch.Read(parsed.GetRequiredValue(search.Paths), parsed.GetValue(search.From), interruption);
        if (batch.Instances.Count == 0)
        {
            return ExitCode.BadInput;
        }

        using var claim = new StateFolder(parsed.GetValue(state) ?? Path.Combine(folder, ".geocape"));
        var mode = parsed.GetValue(fresh) ? SubmitMode.Fresh : SubmitMode.Continue;
        var code = cluster.IsGiven(parsed) ? await RunOnClusterAsync() : await RunHereAsync();
        return code == ExitCode.Done && batch.HasBadInput ? ExitCode.BadInput : code;

        async Task<int> RunHereAsync()
        {
            var cores = new CoreSettings(parsed.GetValue(threads) ?? Environment.ProcessorCount);
            var silo = await SiloHost.StartAsync(new SiloSettings(cores) { State = claim }, interruption);
            try
            {
                // The cores start only now, so that none picks up what an earlier run left unfinished.
                var here = settings with { Options = settings.Options with { Threads = cores.Threads } };
                await silo.Campaigns.SubmitAsync(EmbeddedCampaign, batch.Instances, here, mode, interruption);
                silo.StartCores();
                return await new BatchRun(silo.Campaigns, EmbeddedCampaign, folder, waitsForStore: false).RunAsync(interruption);
            }
            finally
            {
                silo.Abandon();
            }
        }

        async Task<int> RunOnClusterAsync()
        {
            if (parsed.GetValue(threads) is not null)
            {
                Errors.Warn("--threads has no effect here, as the silos have their own");
            }

            var owner = SHA256.HashData(Encoding.UTF8.GetBytes($"{Environment.MachineName}:{Path.GetFullPath(claim.Database)}"));
            var name = $"solve-{Convert.ToHexStringLower(owner)[..10]}";
            using var connection = await cluster.ConnectAsync(parsed, interruption);
            await connection.Campaigns.SubmitAsync(name, batch.Instances, settings, mode, interruption);
            Console.Error.WriteLine($"solving as campaign {name}");
            return await new BatchRun(connection.Campaigns, name, folder, waitsForStore: true).RunAsync(interruption);
        }
    }
}
