using System.Security.Cryptography;
using System.Text;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;
using GeoCape.Silo.Web;

namespace GeoCape.Client.Batches;

/// <summary>
/// Solves a batch as a campaign that belongs to its state folder, so that the next run goes on from it.
/// </summary>
internal sealed class StoredSolve(SolveRequest request, InstanceBatch batch, StateFolder state)
{
    private const string EmbeddedCampaign = "solve";

    private SubmitMode Mode => request.IsFresh ? SubmitMode.Fresh : SubmitMode.Continue;

    /// <summary>Shows the progress, writes the results and prints the closing table.</summary>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(SolveRequest request, CancellationToken interruption)
    {
        if (request.Folder.Length == 0 || File.Exists(request.Folder))
        {
            throw new BadInputException($"--out needs a folder, and '{request.Folder}' is not one");
        }

        var batch = InstanceBatch.Read(request.Paths, request.From, interruption);
        if (batch.Instances.Count == 0)
        {
            return ExitCode.BadInput;
        }

        using var state = new StateFolder(request.State ?? Path.Combine(request.Folder, ".geocape"));
        var solve = new StoredSolve(request, batch, state);
        var code = request.Cluster is { } cluster
            ? await solve.RunOnClusterAsync(cluster, interruption)
            : await solve.RunHereAsync(interruption);
        return code == ExitCode.Done && batch.HasBadInput ? ExitCode.BadInput : code;
    }

    private async Task<int> RunHereAsync(CancellationToken interruption)
    {
        var cores = new CoreSettings(request.Options.Threads ?? Environment.ProcessorCount) { GivesWay = false };
        var (plain, port) = (new SiloSettings(cores) { State = state }, request.MetricsPort);
        var silo = await SiloHost.StartAsync(port is null ? plain : plain.WithMetrics(port.Value), interruption);
        try
        {
            if (port is not null)
            {
                Console.Error.WriteLine($"metrics at {WebServer.UrlOf(silo)}/metrics");
            }

            var settings = request.Settings with { Options = request.Options with { Threads = cores.Threads } };
            await silo.Campaigns.SubmitAsync(EmbeddedCampaign, batch.Instances, settings, Mode, interruption);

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

    private async Task<int> RunOnClusterAsync(ClusterAddress cluster, CancellationToken interruption)
    {
        WarnIfGiven("--threads", request.Options.Threads);
        WarnIfGiven("--metrics-port", request.MetricsPort);
        var owner = Encoding.UTF8.GetBytes($"{Environment.MachineName}:{Path.GetFullPath(state.Database)}");
        var name = $"solve-{Convert.ToHexStringLower(SHA256.HashData(owner))[..10]}";
        var settings = request.Settings with { Options = request.Options with { Threads = null } };
        using var connection = await ClusterConnection.OpenAsync(cluster, interruption);
        await connection.Campaigns.SubmitAsync(name, batch.Instances, settings, Mode, interruption);
        Console.Error.WriteLine($"solving as campaign {name}");
        return await new BatchRun(connection.Campaigns, name, request.Folder, waitsForStore: true)
            .RunAsync(interruption);

        static void WarnIfGiven(string option, int? value)
        {
            if (value is not null)
            {
                Errors.Warn($"{option} has no effect here, as the silos have their own ('geocape silo --help')");
            }
        }
    }
}
