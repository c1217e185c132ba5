using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Generation;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>Starting a browser is the slow part, so one test walks through the pages.</summary>
public sealed class ReportPageTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly List<string> complaints = [];
    private IPage page;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Reports_work_offline_in_a_real_browser()
    {
        await using var browser = await Chromium.LaunchAsync();
        page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.PageError += (_, error) => complaints.Add(error.Message);
        page.Console += (_, logged) => complaints.Add(logged.Message.Text);
        page.Request += (_, sent) =>
        {
            if (!sent.Request.IsNavigationRequest && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                complaints.Add($"it loads {sent.Request.Url}");
            }
        };

        await ShowsThePlanWithItsExtensionsAsync();
        await FollowsTheColourSchemeAsync();
        await KeepsIdsAsTextAsync();
        await ComparesAFolderAsync();
        await ShowsTheSkyAndWhoWasLeftShortAsync();
        await KeepsHundredsOfScenesReadableAsync();
        Assert.Empty(complaints);
    }

    private async Task ShowsThePlanWithItsExtensionsAsync()
    {
        var result = workspace.WritePlan(Plans.Extended, "plans/extended");
        await OpenAsync("plans/extended.json plans");

        Assert.Equal(["Proved by a solver"], await TextsAsync(".verdict .badge"));
        Assert.Equal(["bay", "lake", "reef"], await TextsAsync(".row.scene .label"));
        Assert.Equal(result.Observations.Count, (await TextsAsync("rect.seen")).Length);
        Assert.Equal(
            [
                "bay: slot 0 (10:00 UTC), for 2 slots, past",
                "reef: slot 22 (11:50 UTC) in mode 'full', for 2 slots, pinned",
            ],
            await TextsAsync("rect.past, rect.pinned"));
        foreach (var part in (string[])["rect.pair", "rect.price", "rect.busy", ".backdrop .blocked", ".plot .line"])
        {
            Assert.NotEmpty(await TextsAsync(part));
        }

        Assert.Equal(result.Observations.Select(seen => seen.Scene), await TextsAsync("#schedule td.name"));
        Assert.Equal(
            result.Observations.Select(seen => $"{Plans.Extended.TimeOf(seen.Slot):HH:mm}"),
            await TextsAsync("#schedule td:first-child"));
        await page.ClickAsync("#scenes th button");
        await page.ClickAsync("#scenes th button");
        Assert.Equal(["reef", "lake", "bay"], await TextsAsync("#scenes td:first-child"));
    }

    private async Task FollowsTheColourSchemeAsync()
    {
        foreach (var scheme in (string[])["dark", "light"])
        {
            await page.EmulateMediaFeaturesAsync(
                [new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme }]);
            var red = await page.EvaluateExpressionAsync<int>(
                "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))");
            Assert.Equal(scheme == "dark", red < 128);
        }
    }

    private async Task KeepsIdsAsTextAsync()
    {
        var result = workspace.WritePlan(Plans.Hostile, "plans/hostile");
        await OpenAsync("plans/hostile.json plans/hostile.result.json");

        Assert.Equal($"{Plans.Hostile.Name} · GeoCape", await page.GetTitleAsync());
        Assert.Equal([Plans.Script, "=1+1", "\"><b id=injected>"], (await TextsAsync(".row.scene .label"))[..3]);
        Assert.Equal(["Certified optimal"], await TextsAsync(".verdict .badge"));
        Assert.Equal(
            result.Observations.Select(seen => TerminalText.Safe(seen.Scene)), await TextsAsync("#schedule td.name"));
        Assert.Contains("\"><b id=injected>", await TextsAsync(".map .place"));
        Assert.Contains(await TextsAsync(".map circle"), tip => tip.StartsWith(Plans.Script, StringComparison.Ordinal));
        Assert.Empty(await TextsAsync("img, #injected, main script"));
    }

    private async Task ComparesAFolderAsync()
    {
        await OpenAsync("plans plans");

        Assert.Equal(["extended", "hostile"], await TextsAsync("#results td.name"));
        Assert.Equal(["proved by a solver", "certified"], await TextsAsync("#results .badge"));
        Assert.Equal(["2 of 2 optimal"], await TextsAsync(".verdict .badge"));
    }

    private async Task ShowsTheSkyAndWhoWasLeftShortAsync()
    {
        var bay = new Scene { Id = "bay", Lat = 0, Lon = 0, Windows = [new(0, 4)], Quality = [new(3, 9, 0.4)] };
        var day = new Instance
        {
            Name = "day",
            Start = new(2026, 3, 20, 9, 0, 0, TimeSpan.Zero),
            SlotSeconds = 3600,
            Gain = new(2, 2, 1e-9, 1e-9),
            Scenes =
            [
                bay with { Quota = new(4, 1e-9) },
                new() { Id = "reef", Windows = [new(12, 14)], Gain = new(2, 2, 5e-9, 5e-9) },
                new() { Id = "lake", Windows = [new(0, 2)] },
            ],
        };
        Observation[] plan = [new("bay", 0), new("bay", 2), new("bay", 4), new("reef", 12), new("reef", 14)];
        InstanceFile.Write(workspace.PathOf("sky.json"), day);
        ResultFile.Write(
            workspace.PathOf("sky.result.json"),
            day,
            new() { StopReason = StopReason.Stopped, Gain = 9.4e-9, Bound = 1e-8, Seconds = 0, Observations = plan });
        await OpenAsync("sky.json sky.result.json");

        // The sun sets during slot 9, from 18:00.
        Assert.Equal(["M10 50h5", "M3 50h2"], await AttributesAsync("path.night, path.q2", "d"));
        Assert.Equal(["pair g5", "pair g0", "pair g5"], await AttributesAsync("rect.pair", "class"));
        Assert.Equal(["bay: 3 visits, gain 4.4E-09"], await TextsAsync(".map circle"));
        Assert.StartsWith("Not shown: 2 scenes with no position.", (await TextsAsync("#map > small"))[0]);
        Assert.Equal(["4.4E-09", "5E-09", "0.00"], await TextsAsync(".row.scene .note"));
        Assert.Equal(
            [
                "lake", "got nothing", "0", "its slots went to 'bay'",
                "bay", "quota missed", "3 of 4", "its windows hold only 3 visits",
            ],
            await TextsAsync("#shortfalls td"));
    }

    private async Task KeepsHundredsOfScenesReadableAsync()
    {
        var instance = InstanceGenerator.Generate(new(new("many", 500, 600), Experiment.Survey, Month: 6, Seed: 0));
        InstanceFile.Write(workspace.PathOf("large.json"), instance);
        ResultFile.Write(
            workspace.PathOf("large.result.json"),
            instance,
            new() { StopReason = StopReason.Stopped, Gain = 0, Bound = 1e4, Seconds = 0, Observations = [] });
        await OpenAsync("large.json large.result.json");

        Assert.Equal(500, await page.EvaluateExpressionAsync<int>(
            "[...document.querySelectorAll('.row.scene .label')].filter(label => label.clientHeight >= 11).length"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("document.body.scrollWidth > innerWidth"));
        Assert.Equal(300, await ShownRowsAsync());
        await page.ClickAsync("#scenes .more input");
        Assert.Equal(500, await ShownRowsAsync());
        await page.ClickAsync("#scenes .more input");
        await page.TypeAsync("#filter", instance.Scenes[^1].Id);
        Assert.Equal(1, await ShownRowsAsync());
        Assert.Equal([instance.Scenes[^1].Id], await TextsAsync(".row.scene:not([hidden]) .label"));
        Assert.Single(await TextsAsync(".map a:not(.faint)"));
        await page.SetViewportAsync(new ViewPortOptions { Width = 320, Height = 700 });
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('body, section, .timeline')]
              .filter(part => part.scrollWidth > part.clientWidth).map(part => part.outerHTML.slice(0, 40))
            """));

        Task<int> ShownRowsAsync() => page.EvaluateExpressionAsync<int>(
            "[...document.querySelectorAll('#scenes tbody tr')].filter(row => row.clientHeight > 0).length");
    }

    private async Task OpenAsync(string inputs)
    {
        await workspace.RunLineAsync($"report {inputs} --out report.html");
        await page.GoToAsync(new Uri(workspace.PathOf("report.html")).AbsoluteUri);
    }

    private Task<string[]> AttributesAsync(string selector, string name) => page.EvaluateFunctionAsync<string[]>(
        "(selector, name) => [...document.querySelectorAll(selector)].map(found => found.getAttribute(name))",
        selector,
        name);

    private Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent.trim())", selector);
}
