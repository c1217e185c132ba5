using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class ReplanTests : IDisposable
{
    /// <summary>The gain is flat and the instrument has time to spare, so many plans are optimal.</summary>
    private static readonly Instance Roomy = new()
    {
        Name = "roomy",
        Gain = new(5, 7, 1, 1),
        Scenes = [new() { Id = "bay", Windows = [new(0, 19)] }, new() { Id = "reef", Windows = [new(0, 19)] }],
    };

    private static readonly Observation[] RoomyPlan =
    [
        new("bay", 0), new("reef", 2), new("bay", 6), new("reef", 8),
        new("bay", 12), new("reef", 14), new("bay", 18), new("reef", 19),
    ];

    private readonly Workspace workspace = new();

    public ReplanTests()
    {
        InstanceFile.Write(workspace.PathOf("roomy.json"), Roomy);
        ResultFile.Write(
            workspace.PathOf("roomy.result.json"),
            Roomy,
            new() { StopReason = StopReason.Optimal, Gain = 6, Bound = 6, Seconds = 0, Observations = RoomyPlan });
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task An_unchanged_forecast_changes_nothing_in_an_optimal_plan()
    {
        var before = workspace.WritePlan(Plans.Benchmark("classic", "coedi-survey-01"));

        var run = await workspace.RunLineAsync("replan day.json --previous day.result.json --now 100 --out noon");

        Assert.Equal(before.Observations, ReadChecked("noon/day").Result.Observations);
        Assert.Contains("added 0, dropped 0", run.Output);
        Assert.Contains("(+0), optimal", run.Output);
    }

    [Fact]
    public async Task Among_equally_good_plans_it_moves_only_what_it_must()
    {
        var run = await workspace.RunLineAsync("replan roomy.json --previous roomy.result.json --now 3 --block 12..12");

        var (_, result) = ReadChecked("results/roomy");
        Assert.Equal(6, result.Gain, 1e-9);
        Assert.Equal([new("bay", 12)], RoomyPlan.Except(result.Observations));
        Assert.Contains("- slot 12  bay  (blocked)", run.Output);
        Assert.Contains("kept 7 (2 past, 5 ahead), added 1, dropped 1", run.Output);
    }

    [Fact]
    public async Task New_cloud_a_failure_a_pin_and_a_block_are_honoured_and_outlast_the_next_replan()
    {
        var cloudier = Roomy with { Scenes = [Roomy.Scenes[0] with { Windows = [new(9, 16)] }, Roomy.Scenes[1]] };
        InstanceFile.Write(workspace.PathOf("noon.json"), cloudier);

        var run = await workspace.RunLineAsync(
            "replan noon.json --previous roomy.result.json --now 7 --failed reef@2 --pin reef@13 --block 18..19");

        var (derived, result) = ReadChecked("results/noon");
        Assert.Equal([new("bay", 0), new("bay", 6), new("reef", 13)], derived.Fixed);
        Assert.Equal(Exhaustive.Optimum(derived), result.Gain, 1e-9);
        Assert.Contains("- slot 2  reef  (failed)", run.Output);
        Assert.Contains("+ slot 13  reef  (pinned)", run.Output);
        Assert.Contains("Gain 6 -> 4 (-2), optimal", run.Output);

        var earlier = workspace.Read("results", "noon.result.json");
        await workspace.RunLineAsync("replan noon.json --previous results/noon.result.json --now 10");

        Assert.Equal(result.Observations, ReadChecked("results/noon-replan-10").Result.Observations);
        Assert.Equal(earlier, workspace.Read("results", "noon.result.json"));
    }

    [Fact]
    public async Task A_result_for_other_scenes_is_refused_and_nothing_is_written()
    {
        workspace.Write("other.json", InstanceFile.ToJson(Roomy).Replace("reef", "lake"));

        var run = await workspace.RunLineAsync("replan other.json --previous roomy.result.json --now 3", 2);

        Assert.StartsWith("error: roomy.result.json: this result is for other scenes: it observes 'reef'", run.Error);
        Assert.False(Directory.Exists(workspace.PathOf("results")));
    }

    private (Instance Instance, SolveResult Result) ReadChecked(string stem)
    {
        var instance = InstanceFile.Read(workspace.PathOf(stem + ".json"));
        var result = ResultFile.Read(workspace.PathOf(stem + ".result.json"));
        Assert.Empty(ResultChecker.Check(instance, result).Faults);
        Assert.True(result.IsOptimal);
        return (instance, result);
    }
}
