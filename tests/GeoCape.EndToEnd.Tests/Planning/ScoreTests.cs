using System.Text.Json.Nodes;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class ScoreTests : IDisposable
{
    private static readonly Instance Forecast = new()
    {
        Name = "day",
        Gain = new(2, 2, 1, 1),
        Scenes =
        [
            new() { Id = "bay", Windows = [new(0, 4)], Gain = new(2, 2, 3, 3) },
            new() { Id = "\e[2Jreef", Windows = [] },
        ],
    };

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_plan_is_held_against_the_day_as_it_turned_out()
    {
        workspace.WritePlan(Forecast);
        var (bay, reef) = (Forecast.Scenes[0], Forecast.Scenes[1]);
        var actual = Forecast with
        {
            Scenes = [bay with { Windows = [new(0, 3)] }, reef with { Windows = [new(4, 6)] }],
        };
        InstanceFile.Write(workspace.PathOf("actual.json"), actual);

        var json = await workspace.RunLineAsync("score actual.json day.result.json --json");
        var text = await workspace.RunLineAsync("score actual.json day.result.json --forecast day.json");

        var score = JsonNode.Parse(json.Output);
        Assert.Equal([6, 3, Exhaustive.Optimum(actual)], Figures(score));
        Assert.Equal([[6, 3, 3], [0, 0, 1]], score["scenes"].AsArray().Select(Figures));
        Assert.Equal("""[{"scene":"bay","slot":4,"cause":"cloud"}]""", score["lost"].ToJsonString());
        Assert.True((bool)score["hindsightProved"]);
        Assert.Contains("Cloud took 1 of 3 observations\n  slot 4  bay\n", text.Output);
        Assert.Contains("earned     3, 75% of hindsight\nhindsight  4, proved", text.Output);
        Assert.DoesNotContain('\e', text.Output + json.Output);
        Assert.DoesNotContain("warning", json.Error);
        await workspace.RunLineAsync("score actual.json day.result.json --forecast actual.json", exitCode: 2);

        static double[] Figures(JsonNode of) => [(double)of["planned"], (double)of["earned"], (double)of["hindsight"]];
    }

    [Fact]
    public async Task A_truth_with_other_values_or_options_is_refused()
    {
        var planned = Forecast with { BuiltWith = new Dictionary<string, string> { ["quality"] = "air-mass" } };
        workspace.WritePlan(planned);
        var richer = planned with { Scenes = [planned.Scenes[0] with { Gain = new(2, 2, 4, 4) }] };
        InstanceFile.Write(workspace.PathOf("richer.json"), richer);
        var flat = planned with { BuiltWith = new Dictionary<string, string>() };
        InstanceFile.Write(workspace.PathOf("flat.json"), flat);

        var values = await workspace.RunLineAsync("score richer.json day.result.json --forecast day.json", exitCode: 2);
        File.Delete(workspace.PathOf("day.json"));
        var options = await workspace.RunLineAsync("score flat.json day.result.json", exitCode: 2);
        var forced = await workspace.RunLineAsync("score flat.json day.result.json --other-rules");

        Assert.Contains("richer.json: scene 'bay' has another gain than it was planned with", values.Error);
        Assert.Contains("built with no --quality, but the plan with --quality air-mass", options.Error);
        Assert.Contains("earned     6", forced.Output);
    }

    [Fact]
    public async Task A_hindsight_that_is_not_proved_says_so()
    {
        File.Copy(SolvedFiles.Endless, workspace.PathOf("day.json"));
        workspace.Write("plan.json", """{"gain": 0, "bound": 1e6, "observations": []}""");

        var run = await workspace.RunLineAsync("score day.json plan.json --time-limit 200ms --threads 1");

        Assert.Contains("not proved: the day may have offered up to", run.Output);
        Assert.Contains("warning: the hindsight is not proved", run.Error);
    }
}
