using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class LivePageTests : IDisposable
{
    private const string Token = "a-long-enough-test-token";
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Workspace workspace = new();
    private PageUser user;

    private IPage Page => user.Page;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_user_goes_from_upload_to_report()
    {
        await using var browser = await Chromium.LaunchAsync();
        workspace.Environment["GEOCAPE_TOKEN"] = Token;
        var silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        user = new PageUser(await browser.NewPageAsync());
        await Page.GoToAsync(silo.Http);

        await SignInAsync();
        await UploadAsync();
        await WatchStopAndResumeAsync();
        await ReadReportAsync();
        await DeleteAsync();

        user.AssertNoFault(silo.Http);
        await silo.EndAsync("KILL");
        await user.SeeAsync("#offline", "The silo does not answer");
    }

    private async Task SignInAsync()
    {
        await user.SeeAsync("#token-dialog", "needs its token");
        await user.SendAsync("#token-dialog", ("token", "wrong"));
        await user.SeeAsync("#token-dialog", "That token is wrong");
        await user.SendAsync("#token-dialog", ("token", Token));
        await user.SeeAsync("#campaigns-note", "No campaigns");
        await user.PictureAsync("welcome");
    }

    private async Task UploadAsync()
    {
        await Page.ClickAsync("#first-campaign");
        await user.ChooseFilesAsync("#upload-dialog", workspace.Write("broken.json", """{"scene": []}"""));
        await user.SendAsync("#upload-dialog", ("name", "june"), ("timeLimit", "1h"));
        await user.SeeAsync("#upload-dialog .alert", "broken.json: line 1");
        await user.PictureAsync("upload");

        var marked = workspace.Write($"{Markup}.json", File.ReadAllText(ApiClient.Tiny));
        await Page.ClickAsync("[aria-label='Remove broken.json']");
        await user.ChooseFilesAsync("#upload-dialog", SolvedFiles.Easy, marked, SolvedFiles.Endless);
        await Page.ClickAsync("#upload-dialog [name=certify]");
        await user.SendAsync("#upload-dialog");
        await user.SeeAsync("#campaign-facts", "to be certified");
        await user.SeeAsync("#campaigns", "2 of 3 done, 2 optimal");
        await user.SeeAsync("#instances", Markup);
        Assert.Null(await Page.QuerySelectorAsync("#instances img"));
    }

    private async Task WatchStopAndResumeAsync()
    {
        await user.SeeAsync("#charts", "mixed-280-06");
        await Page.WaitForFunctionAsync("() => document.querySelector('#charts .gain')?.points.length >= 12");
        await user.PictureAsync("campaign");

        await Page.ClickAsync("#stop");
        await user.SeeAsync("#campaign-state", "stopped");
        await Page.ClickAsync("#resume");
        await user.SendAsync("#resume-dialog", ("gap", "50%"));
        await user.SeeAsync("#campaign-state", "finished");
        await user.SeeAsync("#instances", "gap met");
    }

    private async Task ReadReportAsync()
    {
        await Page.ClickAsync("#instances [data-key=coedi-survey-01]");
        var frame = await Page.WaitForFrameAsync(frame => frame.Url.StartsWith("blob:", StringComparison.Ordinal));
        await frame.WaitForSelectorAsync("footer");

        var text = await frame.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.Contains("Certified optimal", text, StringComparison.Ordinal);
        Assert.Contains($"{Repository.ReferenceGain("coedi-survey-01"):0.##}", text, StringComparison.Ordinal);
        Assert.Equal("null", await frame.EvaluateExpressionAsync<string>("origin"));
        await user.PictureAsync("report");

        await user.DownloadAsync("[data-part=result]", workspace.PathOf("results", "coedi-survey-01.result.json"));
        workspace.Proved(SolvedFiles.Easy);
        await Page.ClickAsync("#back");
        await user.SeeAsync("#campaign-name", "june");
    }

    private async Task DeleteAsync()
    {
        await Page.ClickAsync("#delete");
        await user.SendAsync("#delete-dialog");
        await user.SeeAsync("#campaigns-note", "No campaigns");
    }
}
