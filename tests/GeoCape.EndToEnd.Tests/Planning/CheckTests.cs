using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class CheckTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_certified_bound_is_printed_in_full_and_is_not_yet_an_optimum()
    {
        workspace.Write("day.json", """
            {"gain": {"minSeparation": 2, "maxSeparation": 2, "valueAtMin": 0.0134462, "valueAtMax": 0},
             "scenes": [{"id": "a", "windows": [[0, 2]]}]}
            """);
        workspace.Write("idle.json", """{"gain": 0, "bound": 0.0134462, "observations": []}""");

        var certified = await workspace.RunLineAsync("check --certified day.json idle.json");
        await workspace.RunLineAsync("check --optimal day.json idle.json", exitCode: 1);

        Assert.Contains("a bound of 0.0134462, a gap of 100%", certified.Output);
    }

    [Fact]
    public async Task A_mission_is_proved_optimal_with_its_missed_request_named()
    {
        var fixtures = Repository.PathOf("tests", "GeoCape.Core.Tests", "Formats", "Fixtures");
        File.Copy(Path.Combine(fixtures, "proof-2.json"), workspace.PathOf("day.json"));
        File.Copy(Path.Combine(fixtures, "proof-2.result.json"), workspace.PathOf("day.result.json"));

        var run = await workspace.RunLineAsync("check --optimal . .");

        Assert.Contains("1 of 2 met; 'bloom' lacks 1 visit", run.Output);
        Assert.Contains("a bound of -2.2, so the schedule is optimal", run.Output);
    }
}
