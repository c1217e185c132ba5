using System.Text.Json.Nodes;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Storage;

/// <summary>
/// The stores of release 0.2.0, from Fixtures/make. Campaign "kept" has a certified tree with open parts, and "priced"
/// has run out of time. The state of solve has tours, soft prices and their strategies' memory. Never change them.
/// </summary>
public sealed class ReleasedSearchTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("sqlite")]
    [InlineData("redis")]
    public async Task Every_search_opens_with_its_proof_and_goes_on(string store)
    {
        var redis = await RestoreAsync(store);
        var reader = await SiloProcess.StartAsync(workspace, redis, 0, "--http", "0");
        using (var idle = new ApiClient(reader.Http))
        {
            await AssertNoWorseAsync(idle, "kept", $"{store}-status.json");
            await AssertNoWorseAsync(idle, "priced", $"priced-{store}-status.json");
        }

        (await reader.EndAsync("TERM")).Expect(0);
        using var api = new ApiClient((await SiloProcess.StartAsync(workspace, redis, 1, "--http", "0")).Http);
        await api.ChangeAsync("/priced/resume", """{"more": "2s"}""");
        var priced = (await api.FollowAsync("priced").LastAsync()).Data;
        var before = Stored($"{store}-status.json")[1];
        await Eventually.TrueAsync("the tree has had more time", async () =>
            (double)(await api.ReadAsync("/kept/instances/large-tree"))["seconds"] > (double)before["seconds"]);
        await api.ChangeAsync("/kept/stop");

        Assert.Equal((2, 0), ((int)priced["finished"], (int)priced["failed"]));
        await AssertNoWorseAsync(api, "kept", $"{store}-status.json");
        await AssertNoWorseAsync(api, "priced", $"priced-{store}-status.json");
    }

    [Theory]
    [InlineData("extended", "setups-04", "prices,negotiate,newton,tours", 133.2933, 134.6134)]
    [InlineData("large", "mixed-280-06", "prices,newton", 2675.6816, 2785.5034)]
    public async Task Solve_goes_on_from_tours_and_soft_prices(
        string set, string name, string strategies, double gain, double bound)
    {
        Directory.CreateDirectory(workspace.PathOf("state"));
        File.Copy(Fixture("solve-state.db"), workspace.PathOf("state", "state.db"));
        var instance = Repository.Benchmark(set, name);
        string[] solve = ["solve", instance, "--state", "state", "--strategies", strategies, "--time-limit"];

        (await workspace.RunAsync([.. solve, "1ms", "--out", "stored"])).Expect(0);
        var stored = ResultFile.Read(workspace.PathOf("stored", $"{name}.result.json"));
        (await workspace.RunAsync([.. solve, $"{stored.Seconds + 1}"])).Expect(0);
        var further = ResultFile.Read(workspace.PathOf("results", $"{name}.result.json"));
        (await workspace.RunAsync("solve", instance, "--from", "stored", "--out", "from", "--time-limit", "1ms"))
            .Expect(0);
        var withoutState = ResultFile.Read(workspace.PathOf("from", $"{name}.result.json"));

        Assert.Equal(("0.2.0", ProductVersion.Text), (stored.Provenance.Version, further.Provenance.Version));
        Assert.True(further.Seconds > stored.Seconds);
        Assert.All([stored, further, withoutState], result => Assert.True(
            ResultChecker.Check(InstanceFile.Read(instance), result) is { IsValid: true } check
            && check.Gain >= gain && check.CertifiedBound <= bound));
    }

    private static string Fixture(string file) =>
        Repository.PathOf("tests", "GeoCape.EndToEnd.Tests", "Storage", "Fixtures", "release-0.2.0", file);

    private static JsonArray Stored(string file) =>
        JsonNode.Parse(File.ReadAllText(Fixture(file)))["instances"].AsArray();

    /// <summary>Each result must prove, by itself, the bound that the release showed.</summary>
    private static async Task AssertNoWorseAsync(ApiClient api, string campaign, string statusFile)
    {
        foreach (var stored in Stored(statusFile))
        {
            var path = $"{ApiClient.Campaigns}/{campaign}/instances/{stored["name"]}";
            var instance = InstanceFile.Parse(await api.GetByteArrayAsync($"{path}/definition"), "instance.json");
            var result = ResultFile.Parse(await api.GetByteArrayAsync($"{path}/result"), "result.json");
            var check = ResultChecker.Check(instance, result);

            Assert.Empty(check.Faults);
            Assert.InRange(check.Gain.Value, (double)stored["gain"] - 1e-6, result.Bound + 1e-6);
            Assert.InRange(check.CertifiedBound.Value, result.Gain - 1e-6, (double)stored["bound"] + 1e-6);
            Assert.DoesNotContain(result.Provenance.Notes, note => note.Contains("failed", StringComparison.Ordinal));
        }
    }

    private async Task<RedisServer> RestoreAsync(string store)
    {
        if (store == "sqlite")
        {
            Directory.CreateDirectory(workspace.PathOf("geocape-state"));
            File.Copy(Fixture("state.db"), workspace.PathOf("geocape-state", "state.db"));
            return null;
        }

        File.Copy(Fixture("dump.rdb"), workspace.PathOf("dump.rdb"));
        return await RedisServer.StartAsync(workspace, "--appendonly", "no", "--dir", workspace.Folder);
    }
}
