using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Operating.MissionFolder;

namespace GeoCape.EndToEnd.Tests.Operating;

public sealed class OperateTests : IDisposable
{
    private static readonly string[] Freeze = ["--freeze", "20m"];

    private readonly Workspace workspace = new();
    private readonly MissionFolder mission;

    public OperateTests() => mission = new MissionFolder(workspace);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_day_follows_cloud_failures_and_outages_but_never_within_the_freeze()
    {
        mission.Deliver("morning.csv", Cloud(0, 31, (site, _) => site / 10.0));
        (await mission.OnceAsync(-1, Freeze)).Expect(0);
        Assert.Contains(mission.Current, row => row["scene"] == "tampa" && TimeOf(row["start"]) > Start.AddHours(2));
        var first = mission.Current[0]["id"];

        mission.Deliver("now.csv", Cloud(1, 1, (site, _) => site == 0 ? 1 : site / 10.0));
        mission.Deliver("failed-1.csv", $"ID\r\n{first}\r\n");
        mission.Deliver("blocked.csv", $"start;end\n{Time(1.1)};{Time(2)}\n");
        (await mission.OnceAsync(1, Freeze)).Expect(0);

        var late = mission.Current.FindAll(row => TimeOf(row["start"]) >= Start.AddMinutes(80));
        Assert.DoesNotContain(late, row => row["scene"] == "tampa" || TimeOf(row["start"]) < Start.AddHours(2));
        Assert.Equal(
            [first, .. mission.Current.Except(late, ById).TakeLast(2).Select(row => row["id"])],
            mission.Current.Where(row => row["failed"] == "true").Select(row => row["id"]));
        Assert.Equal(3, mission.Journal[^1]["reasons"].AsArray().Count);
        Assert.Contains("received blocked.csv: 1 outage", workspace.Read("out", "current.html"));
        var plan = workspace.PathOf("out", (string)mission.Journal[^1]["plan"]);
        (await workspace.RunAsync("check", plan.Replace(".result.json", ".json"), plan)).Expect(0);
        mission.AssertInAgreement(TimeSpan.FromMinutes(20));

        (await mission.OnceAsync(7, Freeze)).Expect(0);

        Assert.NotEmpty(mission.Current);
        Assert.All(mission.Current, row => Assert.StartsWith("2025-07-16", row["start"]));
        Assert.Matches(@"geocape_mission_delivered_gain_total [1-9]", workspace.Read("out", "metrics.prom"));
        mission.AssertInAgreement(TimeSpan.FromMinutes(20));
    }

    [Fact]
    public async Task Broken_and_stale_files_are_set_aside_and_the_plan_stands()
    {
        mission.Deliver("morning.csv", Cloud(0, 7, (site, _) => site / 10.0));
        (await mission.OnceAsync(0)).Expect(0);
        var commands = workspace.Read("out", "commands.csv");
        mission.Deliver("yesterday.csv", Cloud(-24, -17, (_, _) => 1));
        mission.Deliver("error.csv", "<html>503</html>\n");
        mission.Deliver("failed.csv", $"id\n{mission.Current[^1]["id"]}\n");
        mission.Deliver("blocked.csv", $"start,end\n{Time(3)},{Time(2)}\n");
        mission.Deliver("requests.csv", "id,scene\nbloom,tampo\n");
        mission.Deliver("noon.csv.part", Cloud(0, 7, (_, _) => 1));

        var run = (await mission.OnceAsync(1)).Expect(0);

        Assert.All(
            ["the forecast is stale", "a web page", "has not begun", "line 2: end", "did you mean 'tampa'"],
            cause => Assert.Contains(cause, run.Error));
        Assert.Equal(5, Directory.GetFiles(workspace.PathOf("out", "set-aside")).Length);
        Assert.Contains("nothing is due", (await mission.OnceAsync(1)).Expect(0).Output);
        Assert.Contains("cannot be planned again", (await mission.OnceAsync(0.5)).Expect(2).Error);
        Assert.Contains("keep them", (await mission.OnceAsync(2, "--slot-seconds", "300")).Expect(2).Error);
        Assert.Equal(commands, workspace.Read("out", "commands.csv"));
    }

    [Fact]
    public async Task A_request_is_planned_outlives_its_file_and_is_reported_when_it_cannot_be_met()
    {
        mission.Deliver("morning.csv", Cloud(0, 7, (site, _) => site == 5 ? 0.9 : 0));
        mission.Deliver("requests.csv", $"id,scene,visits,earliest,required\nbloom,erie,2,{Time(3)},true\n");
        (await mission.OnceAsync(0)).Expect(0);
        Assert.Equal(2, mission.Current.Count(row => row["scene"] == "erie"));

        File.Delete(workspace.PathOf("inbox", "requests.csv"));
        mission.Deliver("noon.csv", Cloud(2, 7, (site, _) => site == 5 ? 1 : 0));

        Assert.Contains("bloom", (await mission.OnceAsync(2)).Expect(3).Error);
        Assert.Contains("unmet_requests{required=\"true\"} 1", workspace.Read("out", "metrics.prom"));
    }

    [Fact]
    public async Task A_running_mission_waits_for_whole_files_serves_metrics_and_has_its_folder_alone()
    {
        var (text, path) = (Cloud(0, 7, (site, _) => site / 10.0), workspace.PathOf("inbox", "slow.csv"));
        var download = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        await download.WriteAsync(System.Text.Encoding.UTF8.GetBytes(text[..30]));
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddMinutes(-1));
        var running = workspace.Start(mission.Line("operate", "--now", Time(-1), "--metrics-port", "0"));
        await running.WaitForAsync("for the start: 0 added");
        Assert.Contains("in use by another", (await mission.OnceAsync(0)).Expect(2).Error);

        await download.WriteAsync(System.Text.Encoding.UTF8.GetBytes(text[30..]));
        await download.DisposeAsync();
        await running.WaitForAsync("for slow.csv");

        using var http = new ApiClient(Regex.Match(running.Error, @"metrics at (\S+)").Groups[1].Value);
        await Eventually.TrueAsync("the plan has a gain", async () =>
            Regex.IsMatch(await http.GetStringAsync("/metrics"), "\ngeocape_mission_planned_gain [1-9]"));
        running.Signal("TERM");
        (await running.WaitAsync()).Expect(0);
        Assert.DoesNotContain(
            mission.Journal, entry => (string)entry["event"] == "set-aside" && OperatingSystem.IsLinux());
        mission.AssertInAgreement();
    }

    [Fact]
    public async Task A_folder_of_the_first_version_goes_on()
    {
        var fixture = Repository.PathOf("tests", "GeoCape.EndToEnd.Tests", "Operating", "Fixtures", "version-1");
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(fixture, file).Replace("state", ".geocape");
            workspace.Write(Path.Combine("out", name), File.ReadAllText(file));
        }

        var before = workspace.Read("out", "commands.csv");
        mission.Deliver("blocked-2.csv", $"start,end\n{Time(4)},{Time(4.5)}\n");

        (await mission.OnceAsync(3, "--goal-every", "2d")).Expect(0);

        Assert.StartsWith(before, workspace.Read("out", "commands.csv"));
        Assert.Contains(mission.Commands, row => row["issued"] == Time(3) && row["action"] == "cancel");
        Assert.Contains(mission.Current, row => row["failed"] == "true");
        Assert.Contains(mission.Current, row => row["scene"] == "erie" && TimeOf(row["start"]) >= Start.AddHours(5));
        Assert.Contains("reading_age_seconds 7200", workspace.Read("out", "metrics.prom"));
        Assert.All(mission.Journal, entry => Assert.Equal("geocape-journal/1", (string)entry["format"]));
        mission.AssertInAgreement();
    }

    private static EqualityComparer<Dictionary<string, string>> ById { get; } =
        EqualityComparer<Dictionary<string, string>>.Create(
            (a, b) => a["id"] == b["id"], row => row["id"].GetHashCode());
}
