using System.Net;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class RedisTroubleTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>Left to itself, Orleans would try for two minutes, and then exit with 0.</summary>
    [Theory]
    [InlineData("KILL")]
    [InlineData("STOP")]
    public async Task SIGTERM_does_not_wait_for_a_Redis_that_is_away(string signal)
    {
        var (redis, silo) = await StartAsync();
        redis.Process.Signal(signal);

        Assert.Contains("stopping without a hand-over", (await silo.EndAsync("TERM")).Expect(1).Error);
    }

    [Fact]
    public async Task A_silo_without_Redis_is_live_but_not_ready_and_ends_when_Redis_comes_back_empty()
    {
        var (redis, silo) = await StartAsync();
        Assert.Equal(HttpStatusCode.OK, await HeadAsync("ready"));
        Assert.Matches(@"\ngeocape_store_up\S* 1", await http.GetStringAsync($"{silo.Http}/metrics"));

        await redis.KillAsync();
        await Eventually.TrueAsync(
            "it is not ready", async () => await HeadAsync("ready") == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, await HeadAsync("live"));
        Assert.Matches(@"\ngeocape_store_up\S* 0", await http.GetStringAsync($"{silo.Http}/metrics"));

        Directory.Delete(redis.Folder, recursive: true);
        await redis.RestartAsync();
        Assert.Contains("Redis has come back empty", (await silo.Process.WaitAsync()).Expect(1).Error);

        async Task<HttpStatusCode> HeadAsync(string probe)
        {
            using var response = await http.SendAsync(new(HttpMethod.Head, $"{silo.Http}/health/{probe}"));
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task The_documented_rights_suffice_and_the_work_leaves_a_silo_that_loses_Redis()
    {
        // With an open default user, a silo whose own is gone would go on as that one.
        var redis = await RedisServer.StartAsync(workspace, "--requirepass", "admin");
        workspace.Environment["REDISCLI_AUTH"] = "admin";
        async Task<string> UserAsync(string name, params string[] less)
        {
            await redis.AskAsync(
                ["acl", "setuser", name, "on", ">sesame", "~geocape/*", "&geocape/*", "+@all", "-@admin", .. less]);
            return $"redis://{name}:sesame@{redis.Address}";
        }

        var refused = await workspace.RunAsync("silo", "--cluster", await UserAsync("weak", "-eval"));
        Assert.Contains("does not allow this user all that geocape needs", refused.Expect(1).Error);

        // The first silo has no core, and holds the scheduler and the campaign.
        var holder = await SiloProcess.StartAsync(workspace, null, 0, "--cluster", await UserAsync("holder"));
        (await workspace.RunAsync("submit", SolvedFiles.Easy, "--name", "day", "--gateway", holder.Gateway)).Expect(0);
        await redis.AskAsync("acl", "deluser", "holder");
        var other = await SiloProcess.StartAsync(workspace, null, 1, "--cluster", await UserAsync("other"));
        await other.Process.WaitForAsync("campaign day is finished");
        Assert.DoesNotContain("may not keep its data", other.Process.Error);
        Assert.Contains("is lost: it is dead, frozen or cut off from Redis", other.Process.Error);

        await UserAsync("holder");
        Assert.Contains("no longer in the cluster", (await holder.Process.WaitAsync()).Expect(1).Error);
    }

    public void Dispose()
    {
        http.Dispose();
        workspace.Dispose();
    }

    private async Task<(RedisServer, SiloProcess)> StartAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        var redis = await RedisServer.StartAsync(workspace);
        return (redis, await SiloProcess.StartAsync(workspace, redis, 1, "--http", "0"));
    }
}
