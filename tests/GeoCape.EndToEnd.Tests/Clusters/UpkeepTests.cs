using System.Text.Json.Nodes;
using GeoCape.Core;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Clusters;

/// <summary>Upgrade, backup and restore, step by step as in docs/operations.md.</summary>
public sealed class UpkeepTests : IDisposable
{
    private const string Members = "geocape/members/geocape";

    private readonly Workspace workspace = new();

    public UpkeepTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");

    /// <summary>benchmarks/cluster/upgrade.py does this with two real releases.</summary>
    [Fact]
    public async Task A_silo_refuses_to_join_another_release_until_that_is_gone()
    {
        var redis = await RedisServer.StartAsync(workspace);
        var old = await SiloProcess.StartAsync(workspace, redis, 0, "--name", "old");
        (await workspace.RunAsync("submit", Easy, "--name", "day", "--gateway", old.Gateway)).Expect(0);

        // Release 0.1.0 writes a bare name.
        await redis.AskAsync(
            "eval",
            """
            local rows = redis.call('HGETALL', KEYS[1])
            for i = 1, #rows, 2 do redis.call('HSET', KEYS[1], rows[i], (rows[i + 1]:gsub(' %(geocape .-%)', ''))) end
            """,
            "1",
            Members);
        var refused = (await workspace.RunAsync("silo", "--cluster", redis.Address)).Expect(2);
        Assert.Matches($"silo old at .* runs release 0.1.0, and this is {ProductVersion.Text};", refused.Error);
        Assert.False(old.Process.HasExited);

        await old.EndAsync("KILL");
        await (await SiloProcess.StartAsync(workspace, redis)).Process.WaitForAsync("campaign day is finished");
    }

    [Fact]
    public async Task A_backup_of_a_running_cluster_is_restored_and_goes_on()
    {
        var (redis, backup) = (await RedisServer.StartAsync(workspace), workspace.PathOf("backup.rdb"));
        await redis.AskAsync("config", "set", "repl-diskless-sync-delay", "0");
        var silo = await SiloProcess.StartAsync(workspace, redis);
        var shown = await BeginAsync(silo);
        await redis.AskAsync("--rdb", backup);
        (await workspace.RunAsync("delete", "kept", "--gateway", silo.Gateway)).Expect(0);

        await silo.EndAsync("TERM");
        await redis.KillAsync();
        Directory.Delete(Path.Combine(redis.Folder, "appendonlydir"), recursive: true);
        File.Copy(backup, Path.Combine(redis.Folder, "appendonly.aof"));
        await redis.RestartAsync();
        Assert.Equal("1\n", await redis.AskAsync("del", Members));

        await GoesOnAsync(await SiloProcess.StartAsync(workspace, redis), shown);
    }

    [Fact]
    public async Task A_copy_of_a_stopped_silos_folder_goes_on()
    {
        var silo = await SiloProcess.StartAsync(workspace, null);
        var shown = await BeginAsync(silo);
        (await silo.EndAsync("TERM")).Expect(0);
        (await workspace.StartProgram("cp", "-r", "geocape-state", "copy").WaitAsync()).Expect(0);

        await GoesOnAsync(await SiloProcess.StartAsync(workspace, null, 1, "--state", "copy"), shown);
    }

    public void Dispose() => workspace.Dispose();

    /// <returns>The open instance, once the other is proved.</returns>
    private async Task<JsonNode> BeginAsync(SiloProcess silo)
    {
        (await workspace.RunAsync(
            "submit", Easy, Endless, "--name", "kept", "--time-limit", "1h", "--gateway", silo.Gateway)).Expect(0);
        JsonNode shown = null;
        await Eventually.TrueAsync("one is proved, and the other has a plan", async () =>
            (string)(shown = await InstancesAsync(silo))[0]["stopReason"] == "optimal"
            && (double?)shown[1]["gain"] > 0);
        return shown[1];
    }

    private async Task GoesOnAsync(SiloProcess silo, JsonNode shown)
    {
        var restored = (await InstancesAsync(silo))[1];
        Assert.True((double)restored["gain"] >= (double)shown["gain"]);
        await Eventually.TrueAsync("it gets more time", async () =>
            (double)(await InstancesAsync(silo))[1]["seconds"] > (double)restored["seconds"]);
        (await workspace.RunAsync("results", "kept", "--gateway", silo.Gateway)).Expect(0);
        workspace.Proved(Easy);
        Assert.True(workspace.Checked(Endless).Gain >= (double)shown["gain"]);
    }

    private async Task<JsonNode> InstancesAsync(SiloProcess silo) => JsonNode.Parse(
        (await workspace.RunAsync("status", "kept", "--json", "--gateway", silo.Gateway))
        .Expect(0).Output)["instances"];
}
