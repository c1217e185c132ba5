using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Solving;

public sealed class CertifyTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_solvers_proof_is_replaced_by_a_certified_one_when_that_is_asked_for()
    {
        (await workspace.RunAsync("solve", Hard, "--strategies", "prices,negotiate,milp", "--time-limit", "5m"))
            .Expect(0);
        (await workspace.RunAsync("check", Hard, "results")).Expect(0);
        var bySolver = (await workspace.RunAsync("check", "--certified", Hard, "results")).Expect(1);

        (await workspace.RunAsync("solve", Hard, "--certify", "--time-limit", "5m")).Expect(0);
        var certified = (await workspace.RunAsync("check", "--certified", Hard, "results")).Expect(0);

        Assert.Contains("rests on the solver's own proof", bySolver.Output, StringComparison.Ordinal);
        Assert.Contains("the prices of its proof", certified.Output, StringComparison.Ordinal);
        Assert.True(workspace.Proved(Hard).Provenance.Options.Certify);

        // No prices alone prove this day, so the bound can come only from the earlier proof.
        (await workspace.RunAsync("solve", Hard, "--from", "results", "--out", "again", "--time-limit", "1ms"))
            .Expect(0);
        (await workspace.RunAsync("check", "--certified", Hard, "again")).Expect(0);
        workspace.Proved(Hard, "again");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_proof_that_two_silos_made_survives_the_loss_of_either(int victim)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        var day = Repository.PathOf("tests", "GeoCape.Solvers.Tests", "Cases", "large-tree.json");
        var redis = await RedisServer.StartAsync(workspace);
        var silos =
            await Task.WhenAll(SiloProcess.StartAsync(workspace, redis), SiloProcess.StartAsync(workspace, redis));
        string[] campaign = ["tree", "--gateway", silos[1 - victim].Gateway];
        (await workspace.RunAsync(["submit", day, "--certify", "--time-limit", "1h", "--strategies",
            "prices,negotiate,split", "--first-pass", "0", "--name", .. campaign])).Expect(0);
        var watching = workspace.Start(["watch", .. campaign, "--json"]);
        await Eventually.TrueAsync("a part of the tree is stored", () => watching.Output.Split('\n')[..^1]
            .SelectMany(line => JsonNode.Parse(line)["instances"].AsArray())
            .Any(instance => (int)instance["openSubproblems"] > 1));

        await silos[victim].EndAsync("KILL");

        (await watching.WaitAsync()).Expect(0);
        (await workspace.RunAsync(["results", .. campaign])).Expect(0);
        var check = (await workspace.RunAsync("check", "--certified", day, "results")).Expect(0);
        Assert.Contains("so the schedule is optimal", check.Output, StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();
}
