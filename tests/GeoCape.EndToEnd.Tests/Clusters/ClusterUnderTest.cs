using System.Collections.Concurrent;
using System.Net;
using GeoCape.Client.Batches;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Membership;
using GeoCape.Silo.Storage;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Clusters;

/// <summary>
/// A real Redis and two silo processes, caught while both work on one instance and a batch to prove has just arrived.
/// That instance stays open, so a failure always meets work under way, however fast the machine and the solvers are.
/// </summary>
internal sealed class ClusterUnderTest : IDisposable
{
    private static readonly string Open = Repository.Benchmark("large", "mixed-80-09");

    private static readonly string[] Batch =
    [
        Repository.Benchmark("classic", "fr-targeted-03"),
        SolvedFiles.Easy,
        .. FolderFiles.Instances(Repository.Benchmark("tiny")),
    ];

    private readonly Workspace workspace = new();
    private readonly ConcurrentQueue<InstanceStatus> reported = [];
    private readonly CancellationTokenSource ending = new();
    private ClusterConnection connection;
    private Task watchingOpen;
    private Task watchingBatch;

    public RedisServer Redis { get; private set; }

    /// <summary>The silo with the open instance's grain.</summary>
    public SiloProcess Holder { get; private set; }

    /// <summary>The silo that only lends it a worker.</summary>
    public SiloProcess Helper { get; private set; }

    private IManagementGrain Management => connection.Grains.GetGrain<IManagementGrain>(0);

    private InstanceStatus LatestOfOpen =>
        reported.LastOrDefault(instance => instance.Name == Path.GetFileNameWithoutExtension(Open));

    public async Task StartAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        Redis = await RedisServer.StartAsync(workspace);
        var silos = await Task.WhenAll(AddSiloAsync("0"), AddSiloAsync("1"));
        connection = await ClusterConnection.OpenAsync(
            new ClusterAddress(new RedisCluster(Redis.Address), new IPEndPoint(IPAddress.Loopback, 0)), default);
        await SubmitAsync("open", [Open], priority: 1, "prices", "negotiate");
        watchingOpen = WatchAsync("open");
        await Eventually.TrueAsync("both silos work on it", () => LatestOfOpen is { Cores: 2, Gain: > 0 });

        var address = await Management.GetActivationAddress(
            connection.Grains.GetGrain<IInstanceGrain>(InstanceKey.Of("open", LatestOfOpen.Hash)));
        var members = await Management.GetDetailedHosts(onlyActive: true);
        var isFirst = SiloLabel.Of(members.Single(member => member.SiloAddress.Equals(address))).Name == "0";
        (Holder, Helper) = isFirst ? (silos[0], silos[1]) : (silos[1], silos[0]);

        await SubmitAsync("batch", Batch, CampaignSettings.HighestPriority);
        watchingBatch = WatchAsync("batch");
    }

    public Task<SiloProcess> AddSiloAsync(string name) => SiloProcess.StartAsync(workspace, Redis, 1, "--name", name);

    /// <summary>Waits until the cluster has given up on a silo.</summary>
    public Task WaitForEvictionAsync() => Eventually.TrueAsync("one silo is left", async () =>
        (await Retries.CallAsync(() => Management.GetHosts(onlyActive: true), ending.Token)).Count == 1);

    /// <summary>
    /// By themselves, the batch must end with the reference optima and the open instance must go on.
    /// No figure may have moved back.
    /// </summary>
    public async Task FinishAsync()
    {
        await watchingBatch.WaitAsync(TimeSpan.FromMinutes(6));
        var seconds = (await connection.Campaigns.AllInstancesAsync("open", default))[0].Seconds;
        await Eventually.TrueAsync(
            "the open instance goes on", () => watchingOpen.IsCompleted || LatestOfOpen.Seconds > seconds + 0.5);
        await connection.Campaigns.StopAsync("open", default);
        await watchingOpen;

        foreach (var figures in reported.Where(instance => instance.Gain is not null).GroupBy(one => one.Name))
        {
            Assert.Equal(figures.Select(one => one.Gain).Order(), figures.Select(one => one.Gain));
            Assert.Equal(figures.Select(one => one.Bound).OrderDescending(), figures.Select(one => one.Bound));
        }

        await Task.WhenAll(FetchAsync("open"), FetchAsync("batch"));
        Assert.Equal(StopReason.Stopped, workspace.Checked(Open).StopReason);
        Array.ForEach(Batch, file => workspace.Proved(file));
    }

    public void Dispose()
    {
        ending.Cancel();
        connection?.Dispose();
        workspace.Dispose();
        ending.Dispose();
    }

    private Task<bool> SubmitAsync(string name, string[] files, int priority, params string[] strategies)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromHours(1), Strategies = strategies };
        var settings = new CampaignSettings { Options = options, Priority = priority };
        return connection.Campaigns.SubmitAsync(
            name, InstanceBatch.Read(files, null, default).Instances, settings, SubmitMode.Create, default);
    }

    private async Task WatchAsync(string name)
    {
        await foreach (var update in connection.Campaigns.WatchAsync(name, ending.Token))
        {
            Array.ForEach([.. update.Changed, .. update.Running], reported.Enqueue);
        }
    }

    private async Task FetchAsync(string name)
    {
        var (campaigns, folder) = (connection.Campaigns, workspace.PathOf("results"));
        var status = await campaigns.StatusAsync(name, default);
        foreach (var instance in await campaigns.AllInstancesAsync(name, default))
        {
            await new ResultFiles(campaigns, folder).WriteAsync(status, instance, default);
        }
    }
}
