using GeoCape.Client.Operating;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Readers.Reading;
using static GeoCape.EndToEnd.Tests.Operating.MissionFolder;

namespace GeoCape.EndToEnd.Tests.Operating;

/// <summary>Runs the loop in this process, where a run can be ended between any two writes.</summary>
public sealed class MishapTests : IDisposable
{
    private static readonly TimeSpan Freeze = TimeSpan.FromMinutes(20);

    private readonly Workspace workspace = new();
    private readonly MissionFolder folder;
    private readonly MissionSetup setup;

    public MishapTests()
    {
        folder = new MissionFolder(workspace);
        var build = new BuildSettings
        {
            Start = Start,
            Hours = 6,
            SlotSeconds = 600,
            GradesCloud = true,
            MaxCloud = BuildSettings.GradedMaxCloud,
            MinSeparation = TimeSpan.FromMinutes(30),
        };
        var mission = new Mission([.. Sites.Select((id, at) => new Site(id, 28 + at, -85))], build)
        {
            Freeze = Freeze,
            ChangeCost = Mission.UsualChangeCost,
        };
        var solver = new DaySolver(new() { Gap = 0.05, Threads = 1 });
        setup = new(mission, new ReadSettings { Warn = _ => { } }, solver, workspace.PathOf("out"), "operate test");
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Kills_broken_files_and_clock_jumps_leave_the_commands_and_the_schedule_in_agreement()
    {
        var (random, hour, kills) = (new Random(26), -1.0, 0);
        await Open(() => Start.AddHours(hour)).RunOnceAsync(default);
        for (var mishap = 0; mishap < 200; mishap++)
        {
            hour += random.Next(20) switch { 0 => 17, 1 => -2, _ => random.Next(30) / 60.0 };
            Deliver(random, mishap, hour);
            var (loop, writes) = (Open(() => Start.AddHours(hour)), random.Next(1, 8));
            var before = workspace.Read("out", "commands.csv");
            folder.AssertInAgreement(Freeze);
            loop.Ledger.AfterWrite = () => _ = --writes > 0 ? 0 : throw new TimeoutException();
            try
            {
                Assert.Equal(0, await loop.RunOnceAsync(default));
            }
            catch (TimeoutException)
            {
                kills++;
            }
            catch (BadInputException refusal)
            {
                Assert.Contains("cannot be planned again", refusal.Message);
            }

            Assert.StartsWith(before, workspace.Read("out", "commands.csv"));
        }

        Assert.True(kills > 50, $"only {kills} kills");
        Assert.Contains(folder.Commands, row => row["action"] == "cancel");
        Assert.Contains(folder.Journal, entry => (string)entry["event"] == "closed");
    }

    [Fact]
    public async Task When_a_solve_fails_or_runs_late_the_old_plan_stands_until_one_succeeds()
    {
        folder.Deliver("morning.csv", Cloud(0, 7, (site, _) => site / 10.0));
        await Open(() => Start.AddHours(-1)).RunOnceAsync(default);
        var commands = workspace.Read("out", "commands.csv");
        folder.Deliver("noon.csv", Cloud(0, 7, (site, _) => (5 - site) / 5.0));
        var failing = setup with { Solver = new(setup.Solver.Options with { Strategies = ["no such"] }) };
        var plan = workspace.PathOf("out", "plans", "2025-07-15-002.result.json");

        Assert.Equal(1, await Open(() => Start, failing).RunOnceAsync(default));
        Assert.Equal(1, await Open(() => Start.AddHours(File.Exists(plan) ? 2 : 0)).RunOnceAsync(default));

        Assert.Contains("ran so late", (string)folder.Journal[^1]["message"]);
        Assert.Equal(commands, workspace.Read("out", "commands.csv"));
        Assert.Contains("geocape_mission_replan_due 1", workspace.Read("out", "metrics.prom"));
        Assert.Equal(0, await Open(() => Start.AddHours(2)).RunOnceAsync(default));
        Assert.Equal("noon.csv", (string)Assert.Single(folder.Journal[^1]["reasons"].AsArray()));
        folder.AssertInAgreement(Freeze);
    }

    [Theory]
    [InlineData("seen.csv", 0, false)]
    [InlineData("forecast.csv", 7, true)]
    public async Task Only_a_forecast_changes_what_lies_beyond_the_horizon(string name, int hours, bool reachesFar)
    {
        folder.Deliver("morning.csv", Cloud(0, 7, (site, _) => site / 10.0));
        await Open(() => Start.AddHours(-1)).RunOnceAsync(default);
        folder.Deliver(name, Cloud(0, hours, (site, _) => site == 0 ? 0.9 : site / 10.0));

        await Open(() => Start).RunOnceAsync(default);

        var last = folder.Commands.Where(row => row["action"] == "cancel").Max(row => TimeOf(row["start"]));
        Assert.Equal(reachesFar, last > Start + Freeze + Mission.UsualHorizon + TimeSpan.FromMinutes(10));
    }

    [Fact]
    public async Task A_run_that_comes_as_a_file_for_each_hour_in_any_order_is_one_forecast()
    {
        foreach (var hour in new[] { 2, 4, 0 })
        {
            folder.Deliver($"f{hour}.csv", $"scene,run,time,cover\ntampa,{Time(-2)},{Time(hour)},0.{hour}\n");
            await Open(() => Start).RunOnceAsync(default);
        }

        var covers = Open(() => Start).Ledger.State.Received.Outlook().CoverAt(
            "tampa", [.. Enumerable.Range(0, 8).Select(hour => Start.AddHours(hour))], Outlook.UsualFade);

        Assert.Equal([0, 0, 0.2, 0.2, 0.4, 0.4, 0.4, null], covers);
    }

    private Operator Open(Func<DateTimeOffset> clock, MissionSetup other = null) =>
        new(other ?? setup, new Inbox(workspace.PathOf("inbox"), []), clock);

    private void Deliver(Random random, int number, double hour)
    {
        var forecast = Cloud((int)hour, (int)hour + 26, (_, _) => random.Next(11) / 10.0);
        var (name, text) = random.Next(7) switch
        {
            0 => ("cut", forecast[..random.Next(forecast.Length)] + "\n"),
            1 => ("stale", Cloud((int)hour - 40, (int)hour - 30, (_, _) => 1)),
            2 => ("seen", Cloud((int)hour - 1, (int)hour, (_, _) => random.Next(2))),
            3 => ("failed", $"id\n{folder.Current.FirstOrDefault()?["id"]}\n"),
            4 => ("blocked", $"start,end\n{Time(hour - 0.2)},{Time(hour + random.NextDouble())}\n"),
            _ => ("forecast", forecast),
        };
        folder.Deliver($"{name}-{number}.csv", text);
    }
}
