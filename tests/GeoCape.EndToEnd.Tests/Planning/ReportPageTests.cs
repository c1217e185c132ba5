using GeoCape.Core.Formats;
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
        await KeepsHundredsOfScenesReadableAsync();
        Assert.Empty(complaints);
    }

    private async Task ShowsThePlanWithItsExtensionsAsync()
    {
        var result = workspace.WritePlan(Plans.Extended, "plans/extended");
        await OpenAsync("plans/extended.json plans");

        Assert.Equal(["Optimal"], await TextsAsync(".verdict .badge"));
        Assert.Equal(["bay", "lake", "reef"], await TextsAsync(".row.scene .label"));
        Assert.Equal(result.Observations.Count, (await TextsAsync("rect.seen")).Length);
        Assert.Equal(
            [
                "bay: slot 0 (10:00 UTC), for 2 slots, fixed",
                "reef: slot 22 (11:50 UTC) in mode 'full', for 2 slots, fixed",
            ],
            await TextsAsync("rect.fixed"));
        foreach (var part in (string[])["rect.pair", "rect.price", "rect.busy", ".backdrop .blocked", ".plot .line"])
        {
            Assert.NotEmpty(await TextsAsync(part));
        }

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
        workspace.WritePlan(Plans.Hostile, "plans/hostile");
        await OpenAsync("plans/hostile.json plans/hostile.result.json");

        Assert.Equal($"{Plans.Hostile.Name} · GeoCape", await page.GetTitleAsync());
        Assert.Equal([Plans.Script, "=1+1", "\"><b id=injected>"], (await TextsAsync(".row.scene .label"))[..3]);
        Assert.Empty(await TextsAsync("img, #injected, main script"));
    }

    private async Task ComparesAFolderAsync()
    {
        await OpenAsync("plans plans");

        Assert.Equal(["extended", "hostile"], await TextsAsync("#results td.name"));
        Assert.Equal(["2 of 2 optimal"], await TextsAsync(".verdict .badge"));
    }

    private async Task KeepsHundredsOfScenesReadableAsync()
    {
        var instance = Plans.Benchmark("large", "mixed-280-06");
        InstanceFile.Write(workspace.PathOf("large.json"), instance);
        ResultFile.Write(
            workspace.PathOf("large.result.json"),
            instance,
            new() { StopReason = StopReason.Stopped, Gain = 0, Bound = 1e4, Seconds = 0, Observations = [] });
        await OpenAsync("large.json large.result.json");

        Assert.Equal(280, await page.EvaluateExpressionAsync<int>(
            "[...document.querySelectorAll('.row.scene .label')].filter(label => label.clientHeight >= 11).length"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("document.body.scrollWidth > innerWidth"));
        await page.TypeAsync("#filter", instance.Scenes[^1].Id);
        Assert.Equal([instance.Scenes[^1].Id], await TextsAsync(".row.scene:not([hidden]) .label"));
    }

    private async Task OpenAsync(string inputs)
    {
        await workspace.RunLineAsync($"report {inputs} --out report.html");
        await page.GoToAsync(new Uri(workspace.PathOf("report.html")).AbsoluteUri);
    }

    private Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent.trim())", selector);
}
