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
        await ClosedScenesGetTheirTrueReasonsAsync();
        await AMissionIsAccountedForAsync();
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

    private async Task ClosedScenesGetTheirTrueReasonsAsync()
    {
        workspace.Write("sites.csv", "id,lat,lon\ntampa,27.7,-82.6\noregon,44.6,-124.1\nlisbon,38.7,-9.4\n");
        workspace.Write("clouds.csv", "scene,time,cover\n" + string.Concat(
            from hour in Enumerable.Range(0, 30)
            from site in (string[])["tampa", "oregon", "lisbon"]
            let time = new DateTime(2026, 3, 20).AddHours(hour)
            select $"{site},{time:s}Z,{(site == "oregon" ? 100 : 0)}%\n"));
        await workspace.RunLineAsync(
            "build --scenes sites.csv --clouds clouds.csv --start 2026-03-20T10:00Z --out built.json");
        await OpenAsync(InstanceFile.Read(workspace.PathOf("built.json")), Plan with { Gain = 0, Observations = [] });

        var reasons = await ContentsAsync("#scenes td.muted");
        Assert.Matches(@"no window \(cloud for 10[.\d]* h, night or low sun for [.\d]+ h\)$", reasons[1]);
        Assert.Equal("unobservable: it has no window (beyond the view angle all day)", reasons[2]);
        Assert.Equal(
            ["cloud", "night or low sun", "beyond the view angle"], await ContentsAsync(".legend li:has(.closed)"));
        await Page.PictureAsync("closed");
    }

    private async Task AMissionIsAccountedForAsync()
    {
        var data = new Dictionary<string, long> { ["data"] = 3 };
        var mission = new Instance
        {
            Name = "mission",
            Gain = new(2, 4, 1, 1),
            Instruments = [new("east"), new("west") { Blocked = [new(7, 8)] }],
            Scenes =
            [
                new() { Id = "bay", Windows = [new(0, 9)], Uses = data },
                new() { Id = "lamp", Windows = [new(0, 9)], Instrument = "west", Duration = 4, MaxVisits = 1 },
            ],
            Budgets = [new("data", 7)],
            Requests = [new("check", "lamp", 1, 9), new("bloom", "bay", 2, 3) { First = 9, IsRequired = true }],
            Changes = new(0.25, [new("bay", 0), new("bay", 3), new("lamp", 0)]),
        };
        await OpenAsync(mission, Plan with
        {
            Gain = -5.5,
            Bound = -1,
            Observations = [new("bay", 0), new("lamp", 0), new("bay", 2)],
            InstrumentPrices = [[0.25, 0, 0.5], [0, 0.125]],
            Budgets = [new("data", 6, 0.2)],
            Requests = [new("check", 0, 0.5), new("bloom", 2, 3)],
        });

        await user.SeeAsync(".verdict", "the best plan gains at most 4.5 more");
        await user.SeeAsync(".tile", "Gain\n-5.5\n1 earned, less 6 in penalties, less 0.5 for changes");
        Assert.Equal(["east", "west"], await ContentsAsync(".row.instrument .label"));
        Assert.Equal(["2 observing, 8 idle", "4 observing, 4 idle"], (await ContentsAsync(".totals")).Select(Plain));
        Assert.Equal(["data", "all day", "6 of 7", "about 0.2"], await ContentsAsync("#budgets td"));
        Assert.Equal(["missed, required", "met"], await ContentsAsync("#requests .badge"));
        Assert.Equal(
            ["a penalty of 6: only 1 can be made 2 slots apart in its time", "it cost the plan about 0.5"],
            await ContentsAsync("#requests td.muted"));
        await user.SeeAsync("#requests .heading", "an estimate");
        Assert.Equal(["bay", "added", "slot 2", "bay", "dropped", "slot 3"], await ContentsAsync("#changes td"));
        await Page.AssertAccessibleAsync();
        await Page.PictureAsync("mission");
        var explained = (await workspace.RunLineAsync("explain plans/day.json plans/day.result.json")).Output;
        Assert.Contains("data, all day: 6 of 7 used; the worth of one more unit is about 0.2", explained);
        Assert.Contains("bloom: missed, required (0 of 2); a penalty of 6", explained);

        static string Plain(string text) => text.Replace('\u00a0', ' ');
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
