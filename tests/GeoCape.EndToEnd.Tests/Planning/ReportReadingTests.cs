using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>Whether a report tells the truth, and can be searched and printed. One browser serves it all.</summary>
public sealed class ReportReadingTests : IDisposable
{
    private const string Long = "great-lakes-superior-north-shore-station-";

    /// <summary>It runs past midnight, and its table of scenes fills several sheets.</summary>
    private static readonly Instance Day = new()
    {
        Name = "day",
        Start = new(2026, 5, 12, 23, 0, 0, TimeSpan.Zero),
        SlotSeconds = 600,
        Gain = new(2, 4, 1, 1),
        Earliest = 1,
        Fixed = [new("tampa-bay", 0), new("tampa-bay", 2)],
        Setups = [new("tampa-bay", "Bahía", 1)],
        Scenes =
        [
            .. ((string[])["tampa-bay", "Bahía", $"{Long}east", $"{Long}west"])
                .Concat(Enumerable.Range(1, 112).Select(number => $"lakes-{number}"))
                .Select((id, n) => new Scene { Id = id, Lat = 20 + (n % 11), Lon = n - 140, Windows = [new(0, 12)] }),
        ],
    };

    private static readonly SolveResult Plan = new()
    {
        StopReason = StopReason.Stopped,
        Gain = 3,
        Bound = 200,
        Seconds = 1,
        Observations =
            [new("tampa-bay", 0), new("tampa-bay", 2), new("Bahía", 4), new("Bahía", 6), new("lakes-11", 7),
                new("lakes-11", 9)],
    };

    private readonly Workspace workspace = new();
    private PageUser user;

    private IPage Page => user.Page;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_report_tells_the_truth_and_can_be_searched_and_printed()
    {
        await using var browser = await Chromium.LaunchAsync();
        user = new PageUser(await browser.NewPageAsync());

        await AFalseClaimIsNotRepeatedAsync();
        await AnEmptyPlanIsCalledThatAsync();
        await OpenAsync(Day, Plan);
        await PinsThePastAndSetupsHaveTheirOwnWordsAsync();
        await PaperHasEveryHeadingAndReasonAsync();
        await NamesAreFoundAsPeopleTypeThemAsync();
        await BackKeepsTheFilterAsync();
        await APhoneShowsWholeNamesAsync();
    }

    private async Task AFalseClaimIsNotRepeatedAsync()
    {
        var day = Day with { Scenes = [.. Day.Scenes.Take(2), Day.Scenes[14]] };
        await OpenAsync(day, Plan with { StopReason = StopReason.Optimal, Gain = 130, Bound = 130 });

        Assert.Equal(["Check failed"], await user.TextsAsync(".verdict .badge"));
        var tiles = string.Join('\n', await user.TextsAsync(".tile"));
        Assert.StartsWith("Gain\n3\n", tiles, StringComparison.Ordinal);
        Assert.Contains("by the check; the result claims 130", tiles, StringComparison.Ordinal);
        Assert.DoesNotMatch("certified|gap|optimal", tiles);

        await ShowAsync("plans plans");
        Assert.DoesNotMatch("130|0%", string.Join('\n', await user.TextsAsync(".tile, #results td")));
    }

    private async Task AnEmptyPlanIsCalledThatAsync()
    {
        await OpenAsync(Day with { Fixed = [] }, Plan with { Gain = 0, Observations = [] });

        await user.SeeAsync(".verdict", "Empty plan it observes nothing, and the best plan may gain up to 200");
    }

    private async Task PinsThePastAndSetupsHaveTheirOwnWordsAsync()
    {
        await user.SeeAsync(".tiles", "3 pairs, 1 past, 1 pinned");
        Assert.Equal(["past", "pinned", "after a setup of 1 slot"], (await ContentsAsync("#schedule td.muted"))[..3]);
        await Page.AssertAccessibleAsync();
    }

    private async Task PaperHasEveryHeadingAndReasonAsync()
    {
        await Page.PdfAsync(workspace.PathOf("report.pdf"), new PdfOptions { Format = PaperFormat.A4 });
        var paper = await workspace.StartProgram(RequiredTool.Find("pdftotext"), "-layout", "report.pdf", "-")
            .WaitAsync();
        var sheets = paper.Expect(0).Output.Split('\f');
        var ofScenes = sheets.SkipWhile(sheet => !sheet.Contains("“Alone”", StringComparison.Ordinal))
            .Where(sheet => sheet.Contains("lakes-", StringComparison.Ordinal)).ToList();

        Assert.True(ofScenes.Count > 1);
        Assert.All(ofScenes, sheet => Assert.Contains("Why it gets no more", sheet, StringComparison.Ordinal));
        Assert.Contains("Natural Earth", sheets.Single(sheet => sheet.Contains("Map ", StringComparison.Ordinal)));
        await Page.EmulateMediaTypeAsync(MediaType.Print);
        await Page.SetViewportAsync(new ViewPortOptions { Width = 680, Height = 900 });
        Assert.Empty(await OverflowingAsync("section, .scroll, td"));
        await Page.EmulateMediaTypeAsync(MediaType.Screen);
        await Page.SetViewportAsync(new ViewPortOptions { Width = 1280, Height = 900 });
    }

    private async Task NamesAreFoundAsPeopleTypeThemAsync()
    {
        Assert.Equal(["tampa-bay"], await FindAsync("Tampa Bay"));
        Assert.Equal(["Bahía"], await FindAsync("bahia"));
        Assert.Empty(await FindAsync("atlantis"));
        await user.SeeAsync("#found", "Nothing matches “atlantis”.");
        Assert.Equal(["lakes-11"], await FindAsync("lakes-11"));
        Assert.Equal(["", "lakes-11"], await ContentsAsync(".map .found"));
        Assert.Equal(
            ["13 May 00:10", "13 May 00:30"], await ContentsAsync("#schedule tr:not([hidden]) td:first-child"));
        await Page.PictureAsync("found");
        await Page.ClickAsync("#widen");
        Assert.Equal(["lakes-11", "lakes-110", "lakes-111", "lakes-112"], await FoundAsync());
    }

    private async Task BackKeepsTheFilterAsync()
    {
        await FindAsync("bahia");

        // A page that listens for this is loaded anew on the way back, and not kept in memory.
        await Page.EvaluateExpressionAsync("addEventListener('unload', () => {})");
        await Page.GoToAsync(new Uri(workspace.Write("other.html", "<p>other")).AbsoluteUri);
        await Page.GoBackAsync();

        await Eventually.TrueAsync("the filter holds again", async () => await FoundAsync() is ["Bahía"]);
    }

    private async Task APhoneShowsWholeNamesAsync()
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });

        Assert.Equal([$"{Long}east", $"{Long}west"], await FindAsync("superior"));
        Assert.Empty(await OverflowingAsync("body, .label, .name"));
        await Page.PictureAsync("phone-report");
    }

    private async Task<string[]> FindAsync(string text)
    {
        await Page.EvaluateExpressionAsync("document.getElementById('filter').select()");
        await Page.TypeAsync("#filter", text);
        return await FoundAsync();
    }

    private Task<string[]> FoundAsync() => ContentsAsync(".row.scene:not([hidden]) .label");

    private Task<string[]> ContentsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "at => [...document.querySelectorAll(at)].map(node => node.textContent.trim())", selector);

    private Task<string[]> OverflowingAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "at => [...document.querySelectorAll(at)].filter(node => node.scrollWidth > node.clientWidth + 1)"
            + ".map(node => node.outerHTML.slice(0, 80))",
        selector);

    private Task OpenAsync(Instance instance, SolveResult result)
    {
        InstanceFile.Write(workspace.Write("plans/day.json", ""), instance);
        ResultFile.Write(workspace.PathOf("plans", "day.result.json"), instance, result);
        return ShowAsync("plans/day.json plans");
    }

    private async Task ShowAsync(string inputs)
    {
        await workspace.RunLineAsync($"report {inputs} --out report.html");
        await Page.GoToAsync(new Uri(workspace.PathOf("report.html")).AbsoluteUri);
    }
}
