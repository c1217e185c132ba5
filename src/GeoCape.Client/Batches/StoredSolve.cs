using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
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

        var batch = InstanceBatch.Read(
            request.Paths, request.From, interruption, request.IsFresh ? null : request.Folder);
        if (batch.Instances.Count == 0)
        {
            return ExitCode.BadInput;
        }

        using var state = new StateFolder(request.State ?? Path.Combine(request.Folder, ".geocape"));
        var solve = new StoredSolve(request, batch, state);
        var code = request.Cluster is { } cluster
            ? await solve.RunOnClusterAsync(cluster, interruption)
            : await solve.RunHereAsync(interruption);
        return code is ExitCode.Done or ExitCode.RequestUnmet && batch.HasBadInput ? ExitCode.BadInput : code;
    }

    private async Task<int> RunHereAsync(CancellationToken interruption)
    {
        var cores = new CoreSettings(request.Options.Threads ?? Environment.ProcessorCount) { GivesWay = false };
        if (request.MetricsPort is { } port)
        {
            return await RunWithMetricsAsync(cores, port, interruption);
        }

        using var silo = new LocalSilo(state, cores, batch.Parsed);
        return await SubmitAndFollowAsync(silo.Campaigns, cores, silo.StartCores, interruption);
    }

    /// <summary>On a whole silo, as the metrics include Orleans' own.</summary>
    private async Task<int> RunWithMetricsAsync(CoreSettings cores, int port, CancellationToken interruption)
    {
        var silo = await SiloHost.StartAsync(new SiloSettings(cores) { State = state }.WithMetrics(port), interruption);
        try
        {
            Console.Error.WriteLine($"metrics at {WebServer.UrlOf(silo)}/metrics");
            return await SubmitAndFollowAsync(silo.Campaigns, cores, silo.StartCores, interruption);
        }
        finally
        {
            silo.Abandon();
        }
    }

    private async Task<int> SubmitAndFollowAsync(
        CampaignClient campaigns, CoreSettings cores, Action startCores, CancellationToken interruption)
    {
        var settings = request.Settings with { Options = request.Options with { Threads = cores.Threads } };
        await SubmitAsync(campaigns, EmbeddedCampaign, settings, interruption);

        // The cores start only now, so that none picks up what an earlier run left unfinished.
        startCores();
        return await FollowAsync(campaigns, EmbeddedCampaign, interruption);
    }

    private async Task SubmitAsync(
        CampaignClient campaigns, string name, CampaignSettings settings, CancellationToken interruption)
    {
        var started = Stopwatch.GetTimestamp();
        await campaigns.SubmitAsync(name, batch.Instances, settings, Mode, interruption);
        batch.AddStoringTime(Stopwatch.GetElapsedTime(started));
    }

    private Task<int> FollowAsync(CampaignClient campaigns, string name, CancellationToken interruption)
    {
        var files = new ResultFiles(campaigns, request.Folder, request.IsFresh, batch);
        return new BatchRun(campaigns, name, files, waitsForStore: request.Cluster is not null).RunAsync(interruption);
    }

    private async Task<int> RunOnClusterAsync(ClusterAddress cluster, CancellationToken interruption)
    {
        WarnIfGiven("--threads", request.Options.Threads);
        WarnIfGiven("--metrics-port", request.MetricsPort);
        var owner = Encoding.UTF8.GetBytes($"{Environment.MachineName}:{Path.GetFullPath(state.Database)}");
        var name = $"solve-{Convert.ToHexStringLower(SHA256.HashData(owner))[..10]}";
        var settings = request.Settings with { Options = request.Options with { Threads = null } };
        using var connection = await ClusterConnection.OpenAsync(cluster, interruption);
        await SubmitAsync(connection.Campaigns, name, settings, interruption);
        Console.Error.WriteLine($"solving as campaign {name}");
        return await FollowAsync(connection.Campaigns, name, interruption);

        static void WarnIfGiven(string option, int? value)
        {
            if (value is not null)
            {
                Errors.Warn($"{option} has no effect here, as the silos have their own ('geocape silo --help')");
            }
        }
    }
}
