using System.IO.Compression;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>A day's work on one campaign. Starting a browser is the slow part, so one test walks through it.</summary>
public sealed class CampaignPageTests(WorkingSilo silo) : IClassFixture<WorkingSilo>
{
    private const string Hostile = "=1+1,....<img src=x onerror=alert(1)>";
    private const string Open = "mixed-280-06";
    private const string Easy = "coedi-survey-01";

    private readonly Workspace workspace = silo.Workspace;
    private PageUser user;

    private IPage Page => user.Page;

    [Fact]
    public async Task A_planner_adds_sorts_filters_and_downloads()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a file name that Windows does not allow");
        await using var browser = await Chromium.LaunchAsync();
        user = new PageUser(await browser.NewPageAsync());
        await silo.Api.SubmitAsync(
            "name=june&timeLimit=1h&deadline=8h&certify=true", SolvedFiles.Easy, SolvedFiles.Endless);
        await Eventually.TrueAsync("there is a history", async () =>
            (await silo.Api.ReadAsync($"/june/instances/{Open}/history"))["improvements"].AsArray().Count >= 3);
        await Page.GoToAsync($"{silo.Api.BaseAddress}#/june");

        await AddAsync();
        await ReadChartsDeadlineAndSilosAsync();
        await SortAsync();
        await FilterAsync();
        await DownloadAsync();
        await PageThroughManyAsync();
        await UseAPhoneAsync();
        await ResumeAfterTheDeadlineAsync();
        user.AssertNoFault($"{silo.Api.BaseAddress}".TrimEnd('/'));
    }

    private async Task AddAsync()
    {
        await user.SeeAsync("#instances", Easy);
        await Page.ClickAsync("#add");
        await user.ChooseFilesAsync(
            "#add-dialog", workspace.Write($"other/{Easy}.json", File.ReadAllText(ApiClient.Tiny)));
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#add-dialog .alert", $"already has another instance named '{Easy}'");

        var hostile = workspace.Write($"{Hostile}.json", InstanceFile.ToJson(Plans.Hostile));
        await user.ChooseFilesAsync("#add-dialog", SolvedFiles.Easy, hostile);
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#counts", "2 certified");
        await Page.ClickAsync("#stop");
        await user.SeeAsync("#idle", "Resume it to go on with 1 open instance");
        Assert.Equal(["certified", "paused", "certified"], await user.TextsAsync("#instances .badge"));
    }

    private async Task ReadChartsDeadlineAndSilosAsync()
    {
        var steps = (await silo.Api.ReadAsync($"/june/instances/{Open}/history"))["improvements"].AsArray().Count;
        await Page.ReloadAsync();

        // Each step, and the figures of now, are the two ends of a level.
        await Page.WaitForFunctionAsync(
            "points => document.querySelectorAll('#charts .gain')[1]?.points.length === points", 2 * (steps + 1));
        await user.SeeAsync("#charts text.title", "solving time");
        Assert.InRange((await user.TextsAsync("#charts figure:nth-child(2) text:not(.title)")).Length, 5, 20);
        await user.SeeAsync("#counts", "7 h 5");
        await user.SeeAsync("#cluster", "1 silo, 0 of 1 core busy");
        await user.SeeAsync("#charts figcaption", "<img src=x");
        Assert.Null(await Page.QuerySelectorAsync("#campaign img"));
    }

    private async Task SortAsync()
    {
        await Page.FocusAsync("[data-sort=bound] button");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Enter");
        await SeeRowsAsync(Open, Easy, Hostile);
        Assert.NotNull(await Page.QuerySelectorAsync("[data-sort=gap][aria-sort=descending] :focus"));
        await Page.Keyboard.PressAsync("Enter");
        await SeeRowsAsync(Easy, Hostile, Open);
        await Page.ClickAsync("[data-sort=name] button");
        await SeeRowsAsync(Hostile, Easy, Open);
    }

    private async Task FilterAsync()
    {
        await Page.SelectAsync("[name=label]", "waiting,paused");
        await SeeRowsAsync(Open);
        await user.SeeAsync("#page-range", "1 matching, of 3");
        await Page.SelectAsync("[name=label]", "provedBySolver");
        await user.SeeAsync("#no-match", "No instance matches");
        await Page.SelectAsync("[name=label]", "");
        await Page.SelectAsync("[name=gapAbove]", "0");
        await SeeRowsAsync(Open);
        await Page.SelectAsync("[name=gapAbove]", "");
        await Page.Keyboard.TypeAsync("/SURVEY");
        await SeeRowsAsync(Easy);
    }

    private async Task DownloadAsync()
    {
        await user.DownloadAsync("#zip", workspace.PathOf("june.zip"));

        using var zip = ZipFile.OpenRead(workspace.PathOf("june.zip"));
        zip.ExtractToDirectory(workspace.Folder);
        const string Stem = "_1_1_...._img src_x onerror_alert_1__";
        Assert.Equal(
            new[] { Easy, Open, Stem }
                .SelectMany(stem => new[] { $"results/{stem}.result.json", $"schedules/{stem}.csv" })
                .Append("summary.csv"),
            zip.Entries.Select(entry => entry.FullName));
        workspace.Proved(SolvedFiles.Easy);
        var open = workspace.Checked(SolvedFiles.Endless);
        var hostile = ResultFile.Read(workspace.PathOf("results", $"{Stem}.result.json"));
        Assert.True(ResultChecker.Check(Plans.Hostile, hostile).IsCertifiedOptimal);
        var summary = workspace.Read("summary.csv").Split('\n');
        Assert.StartsWith($"{Open},{Open},paused,,{open.Gain:G15},{open.Bound:G15},", summary[2]);
        Assert.StartsWith($"\"'{Hostile}\",</title><img src=x>,certified,optimal,", summary[3]);
        var schedule = workspace.Read("schedules", $"{Stem}.csv");
        Assert.Equal(hostile.Observations.Count + 1, schedule.Count('\n'.Equals));
        Assert.DoesNotMatch("(?m)(^|,)=|\e", schedule);
    }

    private async Task PageThroughManyAsync()
    {
        var copies = Enumerable.Range(1, 230)
            .Select(n => workspace.Write($"copy-{n}.json", File.ReadAllText(ApiClient.Tiny)));
        await silo.Api.PostAsync($"{ApiClient.Campaigns}/june/instances", ApiClient.Form("", [.. copies]))
            .ExpectAsync(System.Net.HttpStatusCode.Created);
        await Page.ClickAsync("#campaigns a");
        await user.SeeAsync("#page-range", "1 to 100 of 233");

        await Page.FocusAsync("#next");
        await Page.Keyboard.PressAsync("Enter");
        await Page.Keyboard.PressAsync("Enter");
        await user.SeeAsync("#page-range", "201 to 233 of 233");
        Assert.NotNull(await Page.QuerySelectorAsync("#next[aria-disabled]:focus"));
        await Page.Keyboard.TypeAsync("/copy-23");
        await SeeRowsAsync("copy-23", "copy-230");
        await Page.ClickAsync("#campaigns a");
    }

    private async Task UseAPhoneAsync()
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = 320, Height = 700 });
        await user.SeeAsync("#charts figcaption", Open);
        await Page.ClickAsync("#add");

        Assert.Empty(await Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('nav *, main *, dialog *')]
              .filter(node => node.checkVisibility() && !node.matches('.progress, [type=file], svg *'))
              .filter(node =>
                node.getBoundingClientRect().right > innerWidth || node.scrollWidth > node.clientWidth + 1)
              .map(node => node.outerHTML.slice(0, 100))
            """));
        await Page.Keyboard.PressAsync("Escape");
        await user.PictureAsync("phone");
    }

    private async Task ResumeAfterTheDeadlineAsync()
    {
        await silo.Api.ChangeAsync("/june/resume", """{"deadline": 0.001}""");
        await user.SeeAsync("#idle", "The deadline has passed, so nothing runs");
        await Page.ClickAsync("#resume");
        await user.SeeAsync("#deadline-passed", "Unless you set a new one, there will be none");
        await user.SendAsync("#resume-dialog", ("deadline", "2h"));
        await user.SeeAsync("#counts", "1 h 59 min");
    }

    private Task SeeRowsAsync(params string[] names) => Eventually.TrueAsync(
        $"the rows are {string.Join(", ", names)}",
        async () => (await user.TextsAsync("#instances .name")).SequenceEqual(names));
}
