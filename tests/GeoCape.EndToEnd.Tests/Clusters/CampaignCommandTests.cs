using System.Text.Json.Nodes;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using StackExchange.Redis;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class CampaignCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_campaign_on_a_single_silo_goes_from_submission_through_a_restart_to_deletion()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        var silo = await SiloProcess.StartAsync(workspace, null, threads: 0);
        async Task<Finished> Run(int code, params string[] words) =>
            (await workspace.RunAsync([.. words, "--gateway", silo.Gateway])).Expect(code);
        string[] submit = ["submit", Easy, Endless, "--name", "night", "--time-limit", "1h", "--priority", "3"];

        Assert.Equal("night", (await Run(0, submit)).Output.Trim());
        Assert.StartsWith("already stored", (await Run(0, submit)).Error);
        await silo.EndAsync("KILL");
        silo = await SiloProcess.StartAsync(workspace, null);
        var watching = workspace.Start("watch", "night", "--gateway", silo.Gateway);
        await watching.WaitForAsync("gap 0% optimal");
        await watching.WaitForAsync("mixed-280-06: ");
        var piped = workspace.StartProgram(
            "sh", "-c", """ "$0" watch night --json --gateway "$1" | head -n 1""", Workspace.Executable, silo.Gateway);
        Assert.Equal("running", (string)JsonNode.Parse((await piped.WaitAsync()).Output)["campaign"]["state"]);

        Assert.StartsWith("night is stopped: 1 of 2 done, 1 optimal", (await Run(0, "stop", "night")).Output);
        (await watching.WaitAsync()).Expect(0);
        var status = JsonNode.Parse((await Run(0, "status", "night", "--json")).Output);
        Assert.Equal(("stopped", 3), ((string)status["campaign"]["state"], (int)status["campaign"]["priority"]));
        Assert.Equal("optimal", (string)status["instances"][0]["stopReason"]);

        await Run(0, "resume", "night", "--gap", "100%");
        var last = JsonNode.Parse((await Run(0, "watch", "night", "--json")).Output.Trim().Split('\n')[^1]);
        Assert.Equal("finished", (string)last["campaign"]["state"]);
        await Run(0, "results", "night");
        workspace.Proved(Easy);
        Assert.Equal(StopReason.Gap, workspace.Checked(Endless).StopReason);

        await Run(0, "delete", "night");
        Assert.Equal("error: there is no campaign named 'night'", (await Run(2, "status", "night")).Error.Trim());
        (await silo.EndAsync("TERM")).Expect(0);
    }

    [Fact]
    public async Task A_Redis_that_is_unsafe_locked_empty_or_gone_is_named_without_its_password()
    {
        var redis = await RedisServer.StartAsync(workspace, "--appendonly", "no", "--requirepass", "sesame");
        workspace.Environment["REDISCLI_AUTH"] = "sesame";
        await redis.AskAsync("acl", "setuser", "default", "-@admin");
        var address = $"{redis.Address},password=sesame";

        var locked = await workspace.RunAsync("status", "--cluster", redis.Address);
        var empty = await workspace.RunAsync("status", "--cluster", $"redis://:sesame@{redis.Address}");
        var silo = await SiloProcess.StartAsync(workspace, null, 0, "--cluster", address);
        await silo.EndAsync("KILL");
        await redis.KillAsync();
        var gone = await Task.WhenAll(
            workspace.RunAsync("status", "--cluster", address), workspace.RunAsync("silo", "--cluster", address));

        Assert.Contains($"Redis at {redis.Address} refuses the password", locked.Expect(1).Error);
        Assert.Contains("no silo answers in the cluster", empty.Expect(1).Error);
        Assert.Contains("warning: Redis may not keep its data: appendonly is 'no'", silo.Process.Error);
        Assert.All(
            gone, run => Assert.StartsWith($"error: cannot reach Redis at {redis.Address};", run.Expect(1).Error));
        Assert.DoesNotContain("sesame", empty.Error + silo.Process.Error + gone[0].Error + gone[1].Error);
    }

    [Fact]
    public async Task A_full_Redis_is_named_and_its_results_can_still_be_fetched()
    {
        var redis = await RedisServer.StartAsync(workspace);
        var silo = await SiloProcess.StartAsync(workspace, redis);
        (await workspace.RunAsync("submit", Easy, "--name", "done", "--cluster", redis.Address)).Expect(0);
        (await workspace.RunAsync("watch", "done", "--cluster", redis.Address)).Expect(0);
        await using var admin = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},allowAdmin=true");
        await admin.GetDatabase().ExecuteAsync("CONFIG", "SET", "maxmemory", "1");

        var runs = await Task.WhenAll(
            workspace.RunAsync("status", "--cluster", redis.Address),
            workspace.RunAsync("submit", Hard, "--gateway", silo.Gateway),
            workspace.RunAsync("results", "done", "--gateway", silo.Gateway));

        Assert.All(runs[..2], run => Assert.Contains("Redis has reached its maxmemory", run.Expect(1).Error));
        runs[2].Expect(0);
        workspace.Proved(Easy);
    }

    public void Dispose() => workspace.Dispose();
}
