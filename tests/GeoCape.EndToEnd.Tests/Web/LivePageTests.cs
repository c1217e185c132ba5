using System.Collections.Concurrent;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>With GEOCAPE_SCREENSHOTS set to a folder, it pictures each view there, in light and dark.</summary>
public sealed class LivePageTests : IDisposable
{
    private const string Token = "a-long-enough-test-token";
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Workspace workspace = new();
    private IPage page;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_user_goes_from_upload_to_report()
    {
        await using var browser = await Chromium.LaunchAsync();
        workspace.Environment["GEOCAPE_TOKEN"] = Token;
        var silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        var (requests, faults) = (new ConcurrentQueue<string>(), new ConcurrentQueue<string>());
        page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 180_000;
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, logged) => faults.Enqueue(logged.Message.Text);
        await page.GoToAsync(silo.Http);

        await SignInAsync();
        await UploadAsync();
        await WatchStopAndResumeAsync();
        await ReadReportAsync();
        await DeleteAsync();

        // The browser logs provoked refusals and its hints; a script's fault or a breach of policy reads otherwise.
        Assert.All(faults, fault => Assert.Matches(@"status of 40[014]|^\[DOM\]", fault));
        Assert.All(requests, url => Assert.Matches($"^(data:|(blob:)?{silo.Http}/)", url));
        await silo.EndAsync("KILL");
        await SeeAsync("#offline", "The silo does not answer");
    }

    private async Task SignInAsync()
    {
        await SeeAsync("#token-dialog", "needs its token");
        await SendAsync("#token-dialog", ("token", "wrong"));
        await SeeAsync("#token-dialog", "That token is wrong");
        await SendAsync("#token-dialog", ("token", Token));
        await SeeAsync("#campaigns-note", "No campaigns");
        await PictureAsync("welcome");
    }

    private async Task UploadAsync()
    {
        await page.ClickAsync("#first-campaign");
        var chooser = await page.QuerySelectorAsync("#upload-dialog [type=file]");
        await chooser.UploadFileAsync(workspace.Write("broken.json", """{"scene": []}"""));
        await SendAsync("#upload-dialog", ("name", "june"), ("timeLimit", "1h"));
        await SeeAsync("#upload-dialog .alert", "broken.json: line 1");
        await PictureAsync("upload");

        var marked = workspace.Write($"{Markup}.json", File.ReadAllText(ApiClient.Tiny));
        await chooser.UploadFileAsync(SolvedFiles.Easy, marked, SolvedFiles.Endless);
        await SendAsync("#upload-dialog");
        await SeeAsync("#campaigns", "2 of 3 done, 2 optimal");
        await SeeAsync("#instances", Markup);
        Assert.Null(await page.QuerySelectorAsync("#instances img"));
    }

    private async Task WatchStopAndResumeAsync()
    {
        await SeeAsync("#charts", "mixed-280-06");
        await page.WaitForFunctionAsync("() => document.querySelector('#charts .gain')?.points.length >= 12");
        await PictureAsync("campaign");

        await page.ClickAsync("#stop");
        await SeeAsync("#campaign-state", "stopped");
        await page.ClickAsync("#resume");
        await SendAsync("#resume-dialog", ("gap", "50%"));
        await SeeAsync("#campaign-state", "finished");
        await SeeAsync("#instances", "gap met");
    }

    private async Task ReadReportAsync()
    {
        await page.ClickAsync("#instances tr:first-child a.report");
        var frame = await page.WaitForFrameAsync(frame => frame.Url.StartsWith("blob:", StringComparison.Ordinal));
        await frame.WaitForSelectorAsync("footer");

        var text = await frame.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.Contains("Optimal", text, StringComparison.Ordinal);
        Assert.Contains($"{Repository.ReferenceGain("coedi-survey-01"):0.##}", text, StringComparison.Ordinal);
        Assert.Equal("null", await frame.EvaluateExpressionAsync<string>("origin"));
        await PictureAsync("report");

        var downloads = new { behavior = "allow", downloadPath = workspace.PathOf("results") };
        await page.Client.SendAsync("Browser.setDownloadBehavior", downloads);
        await page.ClickAsync("[data-part=result]");
        await Eventually.TrueAsync(
            "the result is saved", () => File.Exists(workspace.PathOf("results", "coedi-survey-01.result.json")));
        workspace.Proved(SolvedFiles.Easy);
        await page.ClickAsync("#back");
        await SeeAsync("#campaign-name", "june");
    }

    private async Task DeleteAsync()
    {
        await page.ClickAsync("#delete");
        await SendAsync("#delete-dialog");
        await SeeAsync("#campaigns-note", "No campaigns");
    }

    /// <summary>Fills in a dialog and submits it.</summary>
    private async Task SendAsync(string dialog, params (string Name, string Text)[] fields)
    {
        foreach (var (name, text) in fields)
        {
            var input = await page.QuerySelectorAsync($"{dialog} [name={name}]");
            await input.EvaluateFunctionAsync("input => input.select()");
            await input.TypeAsync(text);
        }

        await page.ClickAsync($"{dialog} [type=submit]");
    }

    private Task SeeAsync(string selector, string text) => Eventually.TrueAsync(
        $"{selector} shows '{text}'",
        () => page.EvaluateFunctionAsync<bool>(
            "(at, text) => [...document.querySelectorAll(at)]"
                + ".some(n => n.checkVisibility() && n.innerText.includes(text))",
            selector,
            text));

    private async Task PictureAsync(string view)
    {
        if (Environment.GetEnvironmentVariable("GEOCAPE_SCREENSHOTS") is { } folder)
        {
            foreach (var scheme in new[] { "dark", "light" })
            {
                await page.EmulateMediaFeaturesAsync(
                    [new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme }]);
                await page.ScreenshotAsync(Path.Combine(folder, $"{view}-{scheme}.png"));
            }
        }
    }
}
