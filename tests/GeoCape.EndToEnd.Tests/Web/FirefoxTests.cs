using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class FirefoxTests(WorkingSilo silo) : IClassFixture<WorkingSilo>
{
    [Fact]
    public async Task The_main_paths_work_in_Firefox()
    {
        await using var browser = await Firefox.LaunchAsync();
        var user = new PageUser(await browser.NewPageAsync());
        var page = user.Page;
        await page.GoToAsync($"{silo.Api.BaseAddress}");
        await user.SeeAsync("#campaigns-note", "No campaigns");

        await page.ClickAsync("#first-campaign");
        await user.ChooseFilesAsync("#upload-dialog", SolvedFiles.Easy, SolvedFiles.Endless);
        await user.SendAsync("#upload-dialog", ("name", "june"), ("timeLimit", "1h"));
        await user.SeeAsync("#instances", "certified");
        await page.ClickAsync("#stop");
        await user.SeeAsync("#campaign-state", "stopped");
        await page.AssertAccessibleAsync();
        await page.PictureAsync("firefox-campaign");
        await page.TypeAsync("#filters [name=search]", "survey");
        await user.SeeAsync("#page-range", "1 matching, of 2");
        await page.ClickAsync("#instances a");
        await page.WaitForSelectorAsync("#frame iframe");
        await page.ClickAsync("#back");
        await user.SeeAsync("#page-range", "1 matching, of 2");

        var report = await silo.Api.GetStringAsync($"{ApiClient.Campaigns}/june/instances/coedi-survey-01/report");
        await page.ClickAsync("#delete");
        await user.SendAsync("#delete-dialog");
        await user.SeeAsync("#campaigns-note", "No campaigns");

        await page.GoToAsync(new Uri(silo.Workspace.Write("report.html", report)).AbsoluteUri);
        await user.SeeAsync(".verdict", "Certified optimal");
        var scene = (await user.TextsAsync(".row.scene .label"))[1];
        await page.TypeAsync("#filter", scene.ToUpperInvariant());
        Assert.Equal([scene], await user.TextsAsync(".row.scene .label"));
        await page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });
        Assert.False(await page.EvaluateExpressionAsync<bool>("document.body.scrollWidth > innerWidth"));
        await page.AssertAccessibleAsync();
        await page.PictureAsync("firefox-report");
    }
}
