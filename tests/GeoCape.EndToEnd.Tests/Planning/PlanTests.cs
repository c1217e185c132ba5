using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class PlanTests : IDisposable
{
    private const string Sites = "--scenes examples/coast/sites.geojson", Start = "--start 2026-05-12T10:00Z";
    private const string Morning = $"{Sites} --clouds examples/coast/morning.nc";

    private readonly Workspace workspace = new();

    public PlanTests() => Guides.CopyExample(workspace, "coast");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_day_is_planned_on_NetCDF_and_replanned_on_GRIB()
    {
        RequiredTool.Find("grib_set");
        const string Midday = $"{Sites} --clouds examples/coast/midday.grib2 --previous day --now 16:00Z";
        foreach (var inputs in (string[])[Morning, Midday])
        {
            Assert.DoesNotContain("warning", (await workspace.RunLineAsync($"plan {inputs} {Start} --out day")).Error);
        }

        var (first, second) = (Published("2026-05-12"), Published("2026-05-12-replan-75"));
        Assert.Equal(127.2, first.Result.Gain, 1e-6);
        Assert.Equal(
            first.Result.Observations.Where(seen => seen.Slot < 75),
            second.Result.Observations.Where(seen => seen.Slot < 75));

        // The midday forecast begins at slot 63, and the hours before it keep the morning's grades.
        Assert.All(first.Instance.Scenes.Zip(second.Instance.Scenes), scenes => Assert.Equal(
            scenes.First.Quality.Where(stretch => stretch is { Last: < 62, Quality: < 1 }),
            scenes.Second.Quality.Where(stretch => stretch is { Last: < 62, Quality: < 1 })));
    }

    [Fact]
    public async Task A_plan_and_its_replan_can_be_certified()
    {
        await workspace.RunLineAsync($"plan {Morning} {Start} --out day --certify");
        await workspace.RunLineAsync(
            $"plan {Morning} {Start} --out day --certify --previous day --now 75 --block 100..110");

        foreach (var stem in (string[])["2026-05-12", "2026-05-12-replan-75"])
        {
            Assert.Contains("\"certify\"", workspace.Read("day", stem + ResultFile.Suffix));
            await workspace.RunLineAsync($"check --certified day/{stem}.json day/{stem}.result.json");
        }
    }

    [Fact]
    public async Task What_forecast_prints_builds_the_same_instance()
    {
        workspace.Write("read.csv", (await workspace.RunLineAsync($"forecast {Morning}")).Output);

        var direct = await workspace.RunLineAsync($"build {Morning} {Start} --quality cloud,air-mass");
        var again = await workspace.RunLineAsync($"build {Sites} --clouds read.csv {Start} --quality cloud,air-mass");

        Assert.Contains("\"quality\"", direct.Output);
        Assert.Equal(direct.Output, again.Output);
    }

    [Fact]
    public async Task Only_GRIB_needs_ecCodes()
    {
        workspace.Environment["GEOCAPE_ECCODES"] = workspace.PathOf("absent.so");

        await workspace.RunLineAsync($"forecast {Morning}");
        var refused = await workspace.RunLineAsync($"forecast {Sites} --clouds examples/coast/midday.grib2", 2);

        Assert.Contains("libeccodes0", Assert.Single(refused.Error.Trim().Split('\n')));
    }

    [Theory]
    [InlineData("--now 12:00Z", "both --previous and --now")]
    [InlineData("--pin lake-erie@90", "--pin does not apply without --previous and --now")]
    [InlineData("--previous examples --now 75", "examples")]
    [InlineData("--previous examples --now 75 --fresh", "--fresh does not apply to a replan")]
    [InlineData("--previous examples --now 09:50Z", "lies before the instance starts")]
    [InlineData("--quality haze", "--quality needs")]
    public async Task A_line_that_makes_no_sense_is_refused_before_anything_is_written(string options, string cause)
    {
        var run = await workspace.RunLineAsync($"plan {Morning} {Start} --out day {options}", 2);

        Assert.Contains(cause, Assert.Single(run.Error.Trim().Split('\n')));
        Assert.False(Directory.Exists(workspace.PathOf("day")));
    }

    [Fact]
    public async Task Days_are_built_by_date_and_two_instruments_are_compared()
    {
        // Under a clear sky, five hourly slots hold four pairs an hour apart, or two pairs two hours apart.
        var hours = Enumerable.Range(0, 60).Select(hour => new DateTime(2025, 6, 30).AddHours(hour));
        workspace.Write("sites.csv", "id,lat,lon\nbay,29,-95");
        workspace.Write("clouds.csv", "time,bay\n" + string.Concat(hours.Select(time => $"{time:s}Z,0\n")));
        foreach (var (name, separation) in ((string, string)[])[("slow", "2h"), ("quick", "1h")])
        {
            await workspace.RunLineAsync(
                "build --scenes sites.csv --clouds clouds.csv --start 2025-06-30T16:00Z --hours 5 --slot-seconds 3600 "
                    + $"--min-separation {separation} --days 2 --out {name}");
            await workspace.RunLineAsync($"solve {name} --out {name}/results");
        }

        var run = await workspace.RunLineAsync("compare slow quick --out both.csv --out both.html");

        Assert.True(File.Exists(workspace.PathOf("quick", "2025-07-01.json")));
        Assert.Equal("", run.Error);
        Assert.Matches(@"quick +2 +2 +8\.0+ .*better", run.Output);
        Assert.Contains("\nmonth,2025-07,quick,1,1,4,4,5,2,2,2,better,,,,\n", workspace.Read("both.csv"));
        Assert.Contains("\nscene,bay,slow,,,4,,6,", workspace.Read("both.csv"));
        Assert.Contains("The bounds settle it", workspace.Read("both.html"));
    }

    private CheckedPlan Published(string stem)
    {
        var path = workspace.PathOf("day", stem);
        var plan = CheckedPlan.Read($"{path}.json", path + ResultFile.Suffix);
        Assert.Empty(plan.Check.Faults);
        Assert.True(plan.Result.IsOptimal);
        Assert.Equal(1 + plan.Schedule.Length, File.ReadAllLines($"{path}.csv").Length);
        Assert.Contains("chesapeake-bay", File.ReadAllText($"{path}.html"));
        return plan;
    }
}
