using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;
using static GeoCape.EndToEnd.Tests.Operating.MissionFolder;

namespace GeoCape.EndToEnd.Tests.Operating;

public sealed class SimulateTests : IDisposable
{
    private readonly Workspace workspace = new();

    public SimulateTests() => workspace.Write("truth.csv", Cloud(-6, 120, Drifting));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_perfect_forecast_earns_all_and_its_folder_can_be_checked()
    {
        var perfect = await SimulateAsync("perfect", "--days", "2", "--forecast", "perfect", "--gap", "0");
        await SimulateAsync("once", "--days", "2", "--replan-every", "never");

        Assert.Equal(Total("perfect", "hindsightBound"), Total("perfect", "earned"), 6);
        Assert.Equal([0, perfect.Commands.Count], [Total("perfect", "changes"), Total("perfect", "observations")]);
        Assert.InRange(Total("once", "earned"), 1, 0.95 * Total("once", "hindsight"));
        (await workspace.RunAsync("check", "once", "once")).Expect(0);
        var compared = (await workspace.RunAsync("compare", "once", "perfect")).Expect(0).Output;
        Assert.Matches(@"2025-07 \(2 of 31 days\).*better", compared);
        Assert.Matches(@"perfect gains [\d.]+% more than once", compared);
    }

    [Theory]
    [InlineData("persistence")]
    [InlineData("archive")]
    public async Task The_planner_never_sees_the_future(string forecast)
    {
        var flights = new List<MissionFolder>();
        foreach (var isChanged in new[] { false, true })
        {
            // From the third hour of the second day on, the readings and the runs are others.
            double Cover(int site, int hour, int known) => isChanged && known >= 27 ? site % 2 : Drifting(site, hour);
            workspace.Write("truth.csv", Cloud(-6, 60, (site, hour) => Cover(site, hour, hour)));
            foreach (var run in new[] { -3, 21, 27 })
            {
                var rows = Cloud(run, run + 24, (site, hour) => Cover(site, hour, run)).Split('\n')[1..^1];
                workspace.Write(
                    $"archive/{run}.csv",
                    "run,scene,time,cover\n" + string.Concat(rows.Select(row => $"{Time(run)},{row}\n")));
            }

            flights.Add(await SimulateAsync($"{isChanged}", "--days", "2", "--forecast", forecast));
        }

        var early = flights.ConvertAll(one => one.Commands.FindAll(row => TimeOf(row["issued"]) < Start.AddHours(27)));
        Assert.Contains(early[0], row => TimeOf(row["start"]) > Start.AddHours(27));
        Assert.Equal(early[0], early[1]);
        Assert.NotEqual(flights[0].Commands, flights[1].Commands);
    }

    [Fact]
    public async Task A_later_run_goes_on_unless_its_options_differ()
    {
        var folder = await SimulateAsync("out", "--days", "1", "--freeze", "20m");
        var firstDay = workspace.Read("out", "commands.csv");

        await SimulateAsync("out", "--days", "3", "--freeze", "20m");

        Assert.StartsWith(firstDay, workspace.Read("out", "commands.csv"));
        Assert.Equal(3, Total("out", "days"));
        Assert.Equal(
            folder.Journal.Where(entry => (string)entry["event"] == "closed").Sum(entry => (double)entry["gain"]),
            Total("out", "earned"),
            9);
        folder.AssertInAgreement(TimeSpan.FromMinutes(20));
        var other = await workspace.RunAsync(folder.Line("simulate", "--truth", "truth.csv"));
        Assert.Contains("--fresh starts it over", other.Expect(2).Error);
        Assert.Contains("a folder of 'geocape simulate'", (await folder.OnceAsync(0)).Expect(2).Error);
        await SimulateAsync("out", "--fresh");
        Assert.Single(Directory.GetFiles(workspace.PathOf("out"), "*.result.json"));
    }

    [Fact]
    public async Task A_site_that_would_starve_gets_its_pair_and_compare_shows_the_waits()
    {
        workspace.Write("truth.csv", Cloud(-6, 120, (site, hour) => site < 5 ? 0 : hour < 24 ? 1 : 0.2));

        await SimulateAsync("plain", "--days", "4");
        await SimulateAsync("goals", "--days", "4", "--goal-every", "2d", "--goal-quality", "0.8");

        var table = (await workspace.RunAsync("compare", "plain", "goals", "--out", "-")).Expect(0).Output;
        Assert.Matches(@"\nscene,erie,plain,.*,4,1,2,\n", table);
        Assert.Matches(@"\nscene,erie,goals,.*,1,1,0,\n", table);
    }

    [Fact]
    public async Task Two_satellites_keep_their_budget_though_cloud_takes_images_and_compare_counts_their_work()
    {
        workspace.Write("requests.csv", "id,duration,earliest,latest,required\ncalibration,20m,16:00,18:00,true\n");
        workspace.Write("truth.csv", Cloud(-6, 12, (_, hour) => hour == 1 ? 1 : 0));
        string[] fleet = ["--satellite", "east=75W", "--satellite", "west=105W", "--requests", "requests.csv"];

        await SimulateAsync("one", "--replan-every", "never");
        var two = await SimulateAsync("two", [.. fleet, "--budget", "data=30", "--gap", "2%", "--freeze", "1h"]);

        two.AssertInAgreement();
        Assert.Contains(two.Current, row => row["failed"] == "true");
        Assert.InRange(two.Current.Count(row => row["scene"] != "calibration"), 20, 30);
        var table = (await workspace.RunAsync("compare", "one", "two", "--out", "-")).Expect(0).Output;
        Assert.Matches(@"\nmission,requests met,two,+1\n", table);
        Assert.Matches(@"\nmission,observations by east,two,+[1-9]", table);
        Assert.Matches(@"\nmission,use of data,one,+\n", table);
    }

    [Fact]
    public async Task A_silo_can_do_the_solving_and_keeps_nothing_of_it()
    {
        var silo = await SiloProcess.StartAsync(workspace, null, 1);

        await SimulateAsync("out", "--days", "2", "--replan-every", "3h", "--gateway", silo.Gateway);

        Assert.Equal(4, Total("out", "plans"));
        (await workspace.RunAsync("check", "out", "out")).Expect(0);
        Assert.DoesNotContain(
            "simulate-", (await workspace.RunAsync("status", "--gateway", silo.Gateway)).Expect(0).Output);
    }

    private static double Drifting(int site, int hour) => Math.Clamp(0.5 + (0.7 * Math.Sin(site + (hour / 2.0))), 0, 1);

    private double Total(string output, string name) =>
        (double)JsonNode.Parse(workspace.Read(output, "summary.json"))[name];

    private async Task<MissionFolder> SimulateAsync(string output, params string[] more)
    {
        var folder = new MissionFolder(workspace, output);
        (await workspace.RunAsync(folder.Line("simulate", ["--truth", "truth.csv", .. more]))).Expect(0);
        return folder;
    }
}
