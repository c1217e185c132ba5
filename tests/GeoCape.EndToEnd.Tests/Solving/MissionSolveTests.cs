using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Solving;

public sealed class MissionSolveTests : IDisposable
{
    /// <summary>The budget allows one pair, which gains 1 and leaves one visit of the request missing.</summary>
    private const string Short = """
        {"gain": {"minSeparation": 2, "maxSeparation": 2, "valueAtMin": 1, "valueAtMax": 1},
         "instruments": [{"id": "east"}, {"id": "west"}],
         "scenes": [{"id": "bay", "windows": [[0, 9]], "instrument": "west", "uses": {"data": 1}}],
         "budgets": [{"resource": "data", "limit": 2}],
         "requests": [{"id": "bloom", "scene": "bay", "visits": 3, "penalty": 10, "required": true}]}
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_required_request_that_is_not_met_is_named_with_exit_code_3_also_on_a_rerun()
    {
        workspace.Write("short.json", Short);

        var first = await workspace.RunAsync("solve", "short.json");
        Directory.Delete(workspace.PathOf("results", ".geocape"), recursive: true);
        var again = await workspace.RunAsync("solve", "short.json");

        Assert.All([first, again], run => Assert.Matches("error: short: .*'bloom'", run.Expect(3).Error));
        Assert.Matches(@"short +optimal +optimal +-9\.0000 +-9\.0000 +0%", first.Output);
        (await workspace.RunAsync("check", "--certified", "short.json", "results")).Expect(0);
    }

    [Fact]
    public async Task A_gain_below_zero_goes_through_the_API_and_the_history()
    {
        var silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        using var api = new ApiClient(silo.Http);
        await api.SubmitAsync("name=mission", workspace.Write("short.json", Short));
        await api.FollowAsync("mission").LastAsync();

        var status = await api.ReadAsync("/mission/instances/short");
        var result = await api.ReadAsync("/mission/instances/short/result");
        var files = $"{ApiClient.Campaigns}/mission/instances/short";
        (await workspace.RunAsync(
            "results", "mission", "--zip", "all.zip", "--plot", "plot.svg", "--gateway", silo.Gateway)).Expect(0);

        Assert.Equal((-9, -9, 0), ((int)status["gain"], (int)status["bound"], (int)status["gap"]));
        Assert.Equal("certified", (string)status["label"]);
        Assert.Equal((2, 1), ((int)result["budgets"][0]["used"], (int)result["requests"][0]["missing"]));
        Assert.Contains("west", await api.GetStringAsync($"{files}/schedule"));
        Assert.Contains("bloom", await api.GetStringAsync($"{files}/report"));
        Assert.Contains("short: gain -9.0000, bound -9.0000", workspace.Read("plot.svg"));
    }

    [Fact]
    public async Task A_work_limit_gives_the_same_result_here_and_in_a_campaign_and_can_be_raised()
    {
        var day = Repository.Benchmark("extended", "setups-04");
        var silo = await SiloProcess.StartAsync(workspace, null);
        async Task<Finished> Run(params string[] words) =>
            (await workspace.RunAsync([.. words, "--gateway", silo.Gateway])).Expect(0);
        SolveResult In(string folder) => ResultFile.Read(FolderFiles.ResultFor(day, workspace.PathOf(folder)));

        (await workspace.RunAsync("solve", day, "--work-limit", "0.3", "--threads", "1", "--out", "here")).Expect(0);
        await Run("submit", day, "--work-limit", "0.3", "--name", "counted");
        await Run("watch", "counted");
        await Run("results", "counted", "--out", "there");
        await Run("resume", "counted", "--work-limit", "0.4");
        await Run("watch", "counted");
        await Run("results", "counted", "--out", "more");

        Assert.Equal(In("here").Observations, In("there").Observations);
        Assert.Equal(In("here").Bound, In("there").Bound);
        Assert.Equal(0.4, In("more").Provenance.Options.WorkLimit);
        Assert.True(In("more").Seconds > In("there").Seconds);
    }
}
