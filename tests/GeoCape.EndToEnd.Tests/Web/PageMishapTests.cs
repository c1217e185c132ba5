using System.Net;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>The live page when things go wrong. Starting a browser is the slow part, so one test does it all.</summary>
public sealed class PageMishapTests : IDisposable
{
    private readonly Workspace workspace = new();
    private SiloProcess silo;
    private ApiClient api;
    private PageUser user;

    private IPage Page => user.Page;

    public void Dispose()
    {
        api?.Dispose();
        workspace.Dispose();
    }

    [Fact]
    public async Task The_page_does_what_was_meant_and_says_what_happened()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs signals");
        await using var browser = await Chromium.LaunchAsync();
        silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        api = new ApiClient(silo.Http);
        user = new PageUser(await browser.NewPageAsync());
        await api.SubmitAsync("name=april", ApiClient.Tiny);
        await api.SubmitEndlessAsync("may");
        await Page.GoToAsync($"{silo.Http}/#/april");

        await ADialogNamesItsCampaignAndClosesWithItAsync();
        await ACancelledDialogKeepsNothingAsync();
        await SettingsAreReadAsPeopleMeanThemAsync();
        await DropsAddUpAndFoldersWorkAsync();
        await EveryBrokenFileIsListedAndCanBeRepairedAsync();
        await AnAdditionThatDoesNothingSaysSoAsync();
        await ACancelledUploadLeavesNoCampaignAsync();
        await TheAddressHoldsTheArrangementAsync();
        await FocusFollowsItsRowAsync();
        await FingersHaveRoomAsync();
        await ALossIsShownAsOneAsync();
        user.AssertNoFault(silo.Http);
        await ASilentSiloIsReportedUntilItIsBackAsync();
    }

    private async Task ADialogNamesItsCampaignAndClosesWithItAsync()
    {
        await user.SeeAsync("#campaign-name", "april");
        await OpenAsync("may");
        await Page.ClickAsync("#delete");
        await user.SeeAsync("#delete-dialog h2", "Delete may?");
        await Page.EvaluateExpressionAsync("history.back()");
        await user.SeeAsync("#campaign-name", "april");

        Assert.Null(await Page.QuerySelectorAsync("dialog[open]"));
        Assert.Equal(2, (int)(await api.ReadAsync(""))["total"]);
    }

    private async Task ACancelledDialogKeepsNothingAsync()
    {
        await OpenAsync("may");
        await user.SeeAsync("#counts", "Time left\n5");
        await Page.AssertAccessibleAsync();
        await Page.ClickAsync("#stop");
        await user.SeeAsync("button:focus", "Resume");
        await Page.ClickAsync("#resume");
        await Page.TypeAsync("#resume-dialog [name=deadline]", "4s");
        await Page.ClickAsync("#resume-dialog .cancel");
        await Page.ClickAsync("#resume");

        Assert.Equal("", await ValueAsync("#resume-dialog [name=deadline]"));
    }

    private async Task SettingsAreReadAsPeopleMeanThemAsync()
    {
        await user.SendAsync("#resume-dialog", ("more", "soon"));
        await user.SeeAsync("#resume-dialog .alert", "“More time for each” needs a duration");
        Assert.NotNull(await Page.QuerySelectorAsync("[name=more]:focus"));
        await user.SendAsync("#resume-dialog", ("more", "1h30m"), ("gap", "100"));
        await user.SeeAsync("#resume-dialog .alert", "a percentage below 100");
        await Page.ClickAsync("#resume-dialog summary");
        await Page.AssertAccessibleAsync();
        await user.PictureAsync("resume");
        await user.SendAsync("#resume-dialog", ("gap", "0.01"), ("seed", "7"), ("strategies", "prices,sweep"));
        await user.SeeAsync("#campaign-facts", "2 h 30 min for each · target gap 0.01%");
        await user.SeeAsync("button:focus", "Stop");

        var campaign = await api.ReadAsync("/may");
        Assert.Equal((7, 2), ((int)campaign["seed"], campaign["strategies"].AsArray().Count));
        Assert.Null(campaign["deadline"]);
        await api.ChangeAsync("/may/resume", """{"timeLimit": 0.001}""");
        await user.SeeAsync("#campaign-state", "finished");
        await Page.ClickAsync("#resume");
        await user.SendAsync("#resume-dialog", ("timeLimit", "1ms"));
        await user.SeeAsync("#outcome", "Every instance has ended");
    }

    private async Task DropsAddUpAndFoldersWorkAsync()
    {
        var tiny = File.ReadAllText(ApiClient.Tiny);
        foreach (var name in (string[])["a.json", "b.json", "a.result.json", "notes.txt", "inner/c.json"])
        {
            workspace.Write($"days/{name}", tiny);
        }

        await Page.ClickAsync("#new-campaign");
        await user.DropAsync(workspace.PathOf("days"));
        await user.SeeAsync("#upload-dialog .files-note", "2 files. Left out: 3 items");
        await user.DropAsync(workspace.Write("d.json", tiny));
        await user.SeeAsync("#upload-dialog .files-note", "3 files");
        await Page.ClickAsync("[aria-label='Remove days/b.json']");
        await Page.AssertAccessibleAsync();
        await user.SendAsync("#upload-dialog", ("name", "june"), ("gap", "1"));

        await user.SeeAsync("#campaign-facts", "target gap 1%");
        Assert.Equal(["a", "d"], (await user.TextsAsync("#instances .name")).Order());
    }

    private async Task EveryBrokenFileIsListedAndCanBeRepairedAsync()
    {
        string[] files = [.. Enumerable.Range(10, 14).Select(n => workspace.Write($"broken/{n}.json", "{"))];
        await Page.ClickAsync("#add");
        await user.ChooseFilesAsync("#add-dialog", files[0]);
        await user.DropAsync(files[1..]);
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#add-dialog .alert", "23.json");
        Assert.Equal(14, (await user.TextsAsync("#add-dialog .files .bad")).Length);
        await user.PictureAsync("broken");

        Array.ForEach(files, file => File.Copy(ApiClient.Tiny, file, overwrite: true));
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#add-dialog .alert", "10.json: it has changed or gone since it was chosen");
        await user.ChooseFilesAsync("#add-dialog", files[0]);
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#outcome", "Added 14 instances to june.");
    }

    private async Task AnAdditionThatDoesNothingSaysSoAsync()
    {
        await user.DropAsync(workspace.PathOf("d.json"));
        await user.SeeAsync("#add-dialog .files-note", "1 file");
        await user.SendAsync("#add-dialog");
        await user.SeeAsync("#outcome", "Nothing was added");
        Assert.NotEqual("BODY", await Page.EvaluateExpressionAsync<string>("document.activeElement.tagName"));
    }

    /// <summary>The hard case: the silo has the whole upload, and only its answer is outstanding.</summary>
    private async Task ACancelledUploadLeavesNoCampaignAsync()
    {
        await Page.ClickAsync("#new-campaign");
        await user.ChooseFilesAsync("#upload-dialog", ApiClient.Tiny);
        silo.Process.Signal("STOP");
        await user.SendAsync("#upload-dialog", ("name", "unwanted"));
        await user.SeeAsync("#upload-dialog .sending", "The silo is reading them");
        await Page.ClickAsync("#upload-dialog .cancel");
        await user.SeeAsync("#offline", "The silo does not answer");
        var undone = Page.WaitForResponseAsync(answer => answer.Request.Method == HttpMethod.Delete);
        silo.Process.Signal("CONT");

        Assert.Equal(HttpStatusCode.NoContent, (await undone).Status);
        Assert.Equal(0, (int)(await api.ReadAsync("?search=unwanted"))["total"]);
        await Page.WaitForSelectorAsync("#offline[hidden]");
        Assert.Equal(["june"], await user.TextsAsync("#campaign-name"));
    }

    private async Task TheAddressHoldsTheArrangementAsync()
    {
        var copies = Enumerable.Range(1, 102)
            .Select(n => workspace.Write($"copy-{n:000}.json", File.ReadAllText(ApiClient.Tiny)));
        await api.PostAsync($"{ApiClient.Campaigns}/june/instances", ApiClient.Form("", [.. copies]))
            .ExpectAsync(HttpStatusCode.Created);
        await Page.TypeAsync("#filters [name=search]", "copy");
        await Page.ClickAsync("[data-sort=name] button");
        await Page.ClickAsync("[data-sort=name] button");
        await user.SeeAsync("#page-range", "1 to 100 of 102");
        await Page.ClickAsync("#next");
        Assert.EndsWith("#/june?search=copy&sort=-name&page=2", await Page.EvaluateExpressionAsync<string>(
            "location.href"), StringComparison.Ordinal);
        await Page.ReloadAsync();

        await user.SeeAsync("#page-range", "101 to 102 of 102");
        Assert.Equal(["copy-002", "copy-001"], await user.TextsAsync("#instances .name"));
        Assert.Equal("copy", await ValueAsync("#filters [name=search]"));
    }

    private async Task FocusFollowsItsRowAsync()
    {
        await (await Page.WaitForSelectorAsync("#instances [data-key=copy-002]")).FocusAsync();
        var first = workspace.Write("copy-999.json", File.ReadAllText(ApiClient.Tiny));
        await api.PostAsync($"{ApiClient.Campaigns}/june/instances", ApiClient.Form("", first))
            .ExpectAsync(HttpStatusCode.Created);
        await user.SeeAsync("#instances tr:first-child", "copy-003");

        Assert.Equal(["copy-002"], await user.TextsAsync(":focus"));
    }

    private async Task FingersHaveRoomAsync()
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });
        await user.PictureAsync("phone-campaign");
        await Page.ClickAsync("#add");
        await user.DropAsync(ApiClient.Tiny);
        await user.SeeAsync("#add-dialog .files-note", "1 file");
        await user.PictureAsync("phone-dialog");

        Assert.Empty(await Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('a, button, select, summary, .pick, input:not([type=file])')]
              .filter(node => node.checkVisibility() && Math.min(node.offsetWidth, node.offsetHeight) < 44)
              .map(node => node.outerHTML.slice(0, 100))
            """));
        await Page.Keyboard.PressAsync("Escape");
    }

    private async Task ALossIsShownAsOneAsync()
    {
        await api.SubmitAsync("name=july", workspace.Write("loss.json", """
            {"gain": {"minSeparation": 2, "maxSeparation": 2, "valueAtMin": 1, "valueAtMax": 1},
             "scenes": [{"id": "bay", "windows": [[0, 2]]}],
             "requests": [{"id": "bloom", "scene": "bay", "visits": 3, "penalty": 4}]}
            """));
        await OpenAsync("july");
        await user.SeeAsync("#instances", "certified");

        Assert.Equal(["-3.0000", "-3.0000", "0%"], (await user.TextsAsync("#instances .number"))[..3]);
        await user.SeeAsync("#charts text", "-3");
    }

    private async Task ASilentSiloIsReportedUntilItIsBackAsync()
    {
        await Page.SetOfflineModeAsync(true);
        await Page.ClickAsync("#zip");
        await user.SeeAsync("#failure", "The silo does not answer.");
        await user.SeeAsync("#offline", "The figures may be out of date");
        await Page.SetOfflineModeAsync(false);

        await Eventually.TrueAsync("no warning is left", async () => await user.TextsAsync("main > .alert") is []);
    }

    private async Task OpenAsync(string campaign)
    {
        await Page.EvaluateExpressionAsync($"location.hash = '#/{campaign}'");
        await user.SeeAsync("#campaign-name", campaign);
    }

    private Task<string> ValueAsync(string field) =>
        Page.EvaluateFunctionAsync<string>("at => document.querySelector(at).value", field);
}
