using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Storage;

/// <summary>
/// What release 0.1.0 left of campaign "kept": two empty plans called optimal, and an internal fault. Never change it.
/// </summary>
public sealed class FalseBoundTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_stored_campaign_is_reopened_and_ends_at_the_true_optima()
    {
        Directory.CreateDirectory(workspace.PathOf("geocape-state"));
        File.Copy(Fixture("state.db"), workspace.PathOf("geocape-state", "state.db"));
        var silo = await SiloProcess.StartAsync(workspace, null);

        await Eventually.TrueAsync("all three are proved again", async () =>
        {
            var fetched = await workspace.RunAsync("results", "kept", "--gateway", silo.Gateway);
            return fetched.Output.Contains("3 results in results, 3 optimal", StringComparison.Ordinal);
        });

        foreach (var (name,
            optimum) in new[] { ("small-gains", 1.16e-7), ("huge-price", 1), ("one-heavy-scene", 11.8) })
        {
            Assert.Equal(
                optimum, ResultFile.Read(workspace.PathOf("results", $"{name}.result.json")).Gain, 1e-9 * optimum);
        }
    }

    [Fact]
    public async Task The_bound_in_a_result_file_is_not_believed()
    {
        string[] files =
        [
            Repository.PathOf("tests", "GeoCape.Solvers.Tests", "Cases", "small-gains.json"),
            Fixture("small-gains.result.json"),
        ];

        var check = (await workspace.RunAsync(["check", "--certified", .. files])).Expect(1);

        Assert.DoesNotContain("the schedule is optimal", check.Output, StringComparison.Ordinal);
        Assert.False(Core.Checking.CheckedPlan.Read(files[0], files[1]).Result.IsOptimal);
    }

    public void Dispose() => workspace.Dispose();

    private static string Fixture(string file) =>
        Repository.PathOf("tests", "GeoCape.EndToEnd.Tests", "Storage", "Fixtures", "false-bounds", file);
}
