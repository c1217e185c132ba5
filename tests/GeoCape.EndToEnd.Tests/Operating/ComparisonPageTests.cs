using GeoCape.Core.Studies;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace GeoCape.EndToEnd.Tests.Operating;

public sealed class ComparisonPageTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_comparison_of_three_sets_reads_on_a_desk_on_a_phone_and_on_paper()
    {
        var study = new Study(
            [Set("as-built", 100, 75), Set("slower-mirror", 90, 70), Set("quicker-mirror", 120, 70)], _ => { });
        await using var browser = await Chromium.LaunchAsync();
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        await page.GoToAsync(new Uri(workspace.Write("study.html", StudyPage.Render(study))).AbsoluteUri);

        var top = await page.EvaluateExpressionAsync<string>("document.querySelector('main').innerText.slice(0, 500)");
        Assert.Contains("quicker-mirror gains 20% more than as-built", top);
        Assert.Contains("as-built: 5 results left out", top);
        Assert.Contains("2025-03 has 11 of 31 days", top);
        await page.AssertAccessibleAsync();
        await page.PictureAsync("comparison");

        await page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });
        await page.PictureAsync("comparison-phone");
        Assert.InRange(await MeasureAsync(page, "html", "node.scrollWidth", "max"), 0, 390);
        Assert.InRange(
            await MeasureAsync(page, "#months td .badge", "node.getBoundingClientRect().right", "max"), 1, 370);
        Assert.InRange(
            await MeasureAsync(page, ".months span", "parseFloat(getComputedStyle(node).fontSize)", "min"), 12, 20);

        await page.PdfAsync(workspace.PathOf("study.pdf"), new PdfOptions { Format = PaperFormat.A4 });
        var paper = await workspace.StartProgram(RequiredTool.Find("pdftotext"), "-layout", "study.pdf", "-")
            .WaitAsync();
        var sheets = paper.Expect(0).Output.Split('\f').Where(sheet => sheet.Contains("2025-0")).ToList();
        Assert.True(sheets.Count > 2);
        Assert.All(sheets, sheet => Assert.Contains("Verdict", sheet));
        Assert.Matches(@"2025-03-11 +quicker-mirror +better .* 120\.00 +120\.50 +100\.00 +100\.50", sheets[^1]);
    }

    private static Task<double> MeasureAsync(IPage page, string selector, string measure, string extreme) =>
        page.EvaluateExpressionAsync<double>(
            $"Math.{extreme}(...[...document.querySelectorAll('{selector}')].map(node => {measure}))");

    private static ResultSet Set(string name, double gain, int days) => new(
        name,
        Enumerable.Range(0, days).Select(new DateOnly(2025, 1, 1).AddDays).ToDictionary(
            date => $"{date:yyyy-MM-dd}",
            date => new DayResult(
                new(gain, gain + 0.5, 9, 1), $"{date:yyyy-MM}", new() { ["bay"] = new(gain, null, 9) }, true)
            {
                Date = date,
            }));
}
