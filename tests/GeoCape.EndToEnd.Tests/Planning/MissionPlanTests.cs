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

    private void WriteClouds(string name, int firstHour, int lastHour) => workspace.Write(
        name,
        "time,bay,reef\n" + string.Concat(
            Enumerable.Range(firstHour, lastHour - firstHour + 1).Select(hour => $"2025-06-30T{hour}:00Z,0,0\n")));
}
