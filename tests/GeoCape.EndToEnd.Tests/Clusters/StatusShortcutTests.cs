using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Silo.Status;
using GeoCape.Silo.Storage;
using GeoCape.Testing;
using StackExchange.Redis;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class StatusShortcutTests : IDisposable
{
    private static readonly StatusQuery Query = new("night", 2, 3);

    private readonly Workspace workspace = new();

    [Fact]
    public async Task Status_over_Redis_reads_as_it_does_from_the_grains_which_answer_all_else()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        var redis = await RedisServer.StartAsync(workspace);
        var silo = await SiloProcess.StartAsync(workspace, redis);
        var cluster = new RedisCluster(redis.Address);
        async Task<string> Run(params string[] words) => (await workspace.RunAsync(words)).Expect(0).Output;
        await Run("submit", Repository.Benchmark("tiny"), "--name", "night", "--cluster", redis.Address);
        await Run("watch", "night", "--cluster", redis.Address);

        await redis.KillAsync();
        await redis.RestartAsync();
        StatusAnswer answer = null;
        await Eventually.TrueAsync(
            "the desk is back", async () => (answer = await StatusShortcut.AskAsync(cluster, Query, default)) != null);
        Assert.Equal((15, 3), (answer.Campaigns[0].Optimal, answer.Instances.Length));
        Assert.Null(await StatusShortcut.AskAsync(new RedisCluster($"redis://{redis.Address}/1"), Query, default));

        var shown = await Task.WhenAll(
            Run("status", "night", "--json", "--cluster", redis.Address),
            Run("status", "night", "--json", "--gateway", silo.Gateway));
        Assert.Equal(shown[1], shown[0]);
        var unknown = await workspace.RunAsync("status", "day", "--cluster", redis.Address);
        Assert.Equal("error: there is no campaign named 'day'", unknown.Expect(2).Error.Trim());

        silo.Process.Signal("STOP");
        Assert.Null(await StatusShortcut.AskAsync(cluster, Query, default));
    }

    [Fact]
    public async Task A_Redis_user_without_channels_gets_its_status_from_the_grains()
    {
        var redis = await RedisServer.StartAsync(workspace);
        await using var admin = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},allowAdmin=true");
        await admin.GetDatabase().ExecuteAsync("ACL", "SETUSER", "default", "resetchannels");
        await SiloProcess.StartAsync(workspace, redis);

        var status = await workspace.RunAsync("status", "--cluster", redis.Address);

        Assert.Equal("no campaigns", status.Expect(0).Output.Trim());
    }

    public void Dispose() => workspace.Dispose();
}
