using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Storage;

/// <summary>
/// Stores as a release left them: campaign "kept" has one instance proved, and one whose proof is under way. Beside
/// each is its status at that time. Never change them; Fixtures/make adds those of a new version.
/// </summary>
public sealed class FixtureTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("version-1")]
    [InlineData("version-1-proofs")]
    public async Task A_silo_goes_on_from_a_SQLite_state(string version)
    {
        Directory.CreateDirectory(workspace.PathOf("geocape-state"));
        File.Copy(Fixture(version, "state.db"), workspace.PathOf("geocape-state", "state.db"));

        await GoesOnAsync(await SiloProcess.StartAsync(workspace, null), Fixture(version, "sqlite-status.json"));
    }

    [Theory]
    [InlineData("version-1")]
    [InlineData("version-1-proofs")]
    public async Task A_cluster_goes_on_from_a_Redis_state(string version)
    {
        File.Copy(Fixture(version, "dump.rdb"), workspace.PathOf("dump.rdb"));
        var redis = await RedisServer.StartAsync(workspace, "--appendonly", "no", "--dir", workspace.Folder);

        await GoesOnAsync(await SiloProcess.StartAsync(workspace, redis), Fixture(version, "redis-status.json"));
    }

    public void Dispose() => workspace.Dispose();

    private static string Fixture(string version, string file) =>
        Repository.PathOf("tests", "GeoCape.EndToEnd.Tests", "Storage", "Fixtures", version, file);

    private async Task GoesOnAsync(SiloProcess silo, string statusFile)
    {
        var stored = JsonNode.Parse(File.ReadAllText(statusFile))["instances"];
        var watching = workspace.Start("watch", "kept", "--json", "--gateway", silo.Gateway);
        await Eventually.TrueAsync("the open instance has had more time", () => watching.Output.Split('\n')[..^1]
            .SelectMany(line => JsonNode.Parse(line)["instances"].AsArray())
            .Any(instance => (double)instance["seconds"] > (double)stored[1]["seconds"]));

        (await workspace.RunAsync("results", "kept", "--gateway", silo.Gateway)).Expect(0);

        Assert.Equal((double)stored[0]["seconds"], workspace.Proved(Easy).Seconds);
        var open = workspace.Checked(Hard);
        Assert.True(open.Gain >= (double)stored[1]["gain"] && open.Bound <= (double)stored[1]["bound"]);
        Assert.DoesNotContain(open.Provenance.Notes, note => note.Contains("failed", StringComparison.Ordinal));
    }
}
