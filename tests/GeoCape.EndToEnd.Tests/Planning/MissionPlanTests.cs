using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>Five clear hourly slots from 16:00, over two bays that both satellites see.</summary>
public sealed class MissionPlanTests : IDisposable
{
    private const string Day =
        "--scenes sites.csv --clouds clouds.csv --start 2025-06-30T16:00Z --hours 5 --slot-seconds 3600";

    private const string Fleet = "--satellite east=75W --satellite west=-137";

    private readonly Workspace workspace = new();

    public MissionPlanTests()
    {
        workspace.Write("sites.csv", "id,lat,lon,uses data\nbay,29,-95,2\nreef,25,-110,");
        workspace.Write("requests.csv", "id,duration,earliest,latest,required\ncal,1h,2:00 PM EDT,3:00 PM EDT,yes");
        WriteClouds("clouds.csv", 16, 20);
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Satellites_budgets_and_requests_reach_the_instance()
    {
        var run = await workspace.RunLineAsync(
            $"build {Day} {Fleet} --budget data=9 --budget Data=4/2h --requests requests.csv --out day.json");

        var day = InstanceFile.Read(workspace.PathOf("day.json"));
        Assert.DoesNotContain("warning", run.Error);
        Assert.Contains("2 instruments, 4 budgets, 1 request", run.Output);
        Assert.Equal([2, 1, 0], day.Scenes.Select(scene => scene.Uses["data"]));
        Assert.Equal((2, 2, true), (day.Requests[0].First, day.Requests[0].Last, day.Requests[0].IsRequired));
    }

    [Fact]
    public async Task A_mission_is_planned_and_an_outage_over_its_calibration_ends_with_exit_code_3()
    {
        const string Plan = $"plan {Day} {Fleet} --out day";
        await workspace.RunLineAsync($"{Plan} --budget data=11 --requests requests.csv --certify");

        // The reef's five visits gain 4. The six units left buy three of the bay, around the calibration: 1 + 0.6.
        var first = Checked("2025-06-30");
        Assert.Equal(5.6, first.Result.Gain, 1e-9);
        Assert.Contains(new("cal", 2), first.Result.Observations);

        var run = await workspace.RunLineAsync(
            $"{Plan} --previous day --now 16:30Z --block east@18:00Z..19:00Z --change-cost 0.01", 3);

        Assert.Contains(
            "error: 2025-06-30-replan-1: the required request 'cal' is not met, with 0 of 1 visit: all of its time is "
                + "blocked",
            run.Error);
        Assert.Contains("keeping 1 budget and 1 request", run.Error);
        Assert.True(Checked("2025-06-30-replan-1").Result.Gain < 0);
        Assert.True(File.Exists(workspace.PathOf("day", "2025-06-30-replan-1.html")));
    }

    [Fact]
    public async Task A_first_plan_that_misses_a_required_request_is_published_with_exit_code_3()
    {
        workspace.Write("requests.csv", "id,scene,visits,required\nbloom,bay,2,yes");

        var run = await workspace.RunLineAsync($"plan {Day} --budget data=3 --requests requests.csv --out day", 3);

        Assert.Contains("'bloom' is not met, with 1 of 2 visits: the budget of 'data' has 3 left", run.Error);
        Assert.True(File.Exists(workspace.PathOf("day", "2025-06-30.csv")));
    }

    [Theory]
    [InlineData("--satellite east", "--satellite needs a name and a longitude")]
    [InlineData("--satellite a=1 --satellite A=2", "gives the name 'A' twice")]
    [InlineData("--satellite a=1 --satellite-lon 2", "not both")]
    [InlineData("--budget data=1.000", "--budget needs a resource and a whole number")]
    [InlineData("--budget data=9/soon", "--budget needs a resource and a whole number")]
    [InlineData("--requests requests.csv --out requests.csv", "would replace an input")]
    public async Task An_option_that_cannot_be_meant_is_refused(string options, string cause) =>
        Assert.Contains(cause, (await workspace.RunLineAsync($"build {Day} {options}", 2)).Error);

    [Fact]
    public async Task A_stale_forecast_or_a_clock_that_goes_back_leaves_the_latest_plan_standing()
    {
        WriteClouds("stale.csv", 12, 15);
        await workspace.RunLineAsync($"plan {Day} --out day");
        await workspace.RunLineAsync($"plan {Day} --out day --previous day --now 18:00Z");
        var files = Directory.GetFiles(workspace.PathOf("day"));
        File.SetLastWriteTimeUtc(workspace.PathOf("day", "2025-06-30.result.json"), DateTime.UtcNow.AddHours(1));

        var stale = await workspace.RunLineAsync(
            $"plan {Day.Replace("clouds.csv", "stale.csv")} --out day --previous day --now 18:00Z", 2);
        var back = await workspace.RunLineAsync($"plan {Day} --out day --previous day --now 17:00Z", 2);

        Assert.Contains("the forecast is stale or too short", stale.Error);
        Assert.Matches(@"following day.2025-06-30-replan-2\.result\.json", back.Error);
        Assert.Contains("what has been flown cannot be planned again", back.Error);
        Assert.Equal(files, Directory.GetFiles(workspace.PathOf("day")));
        var parent = ResultFile.Read(workspace.PathOf("day", "2025-06-30-replan-2.result.json")).Provenance.Parent;
        Assert.Equal(("2025-06-30.result.json", 2), (parent.Result, parent.Now));
    }

    [Fact]
    public async Task A_missed_quota_is_named()
    {
        workspace.Write("sites.csv", "id,lat,lon,minVisits,earliest\nbay,29,-95,3,19:00Z\nreef,25,-110,1,");

        var run = await workspace.RunLineAsync($"plan {Day}");

        Assert.Contains("warning: the quota is missed for 'bay' (2 of 3 visits)\n", run.Error.ReplaceLineEndings("\n"));
    }

    private CheckedPlan Checked(string stem)
    {
        var path = workspace.PathOf("day", stem);
        var plan = CheckedPlan.Read($"{path}.json", path + ResultFile.Suffix);
        Assert.Empty(plan.Check.Faults);
        Assert.True(plan.Result.IsOptimal);
        return plan;
    }

    private void WriteClouds(string name, int firstHour, int lastHour) => workspace.Write(
        name,
        "time,bay,reef\n" + string.Concat(
            Enumerable.Range(firstHour, lastHour - firstHour + 1).Select(hour => $"2025-06-30T{hour}:00Z,0,0\n")));
}
