using System.Collections.Concurrent;
using GeoCape.Testing;
using PuppeteerSharp;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>A user of the live page. With GEOCAPE_SCREENSHOTS set to a folder, it saves views there.</summary>
internal sealed class PageUser
{
    private readonly ConcurrentQueue<string> requests = [];
    private readonly ConcurrentQueue<string> faults = [];

    public PageUser(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = 180_000;
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, logged) => faults.Enqueue(logged.Message.Text);
    }

    public IPage Page { get; }

    /// <summary>The browser may log provoked refusals and hints, but no script's fault or breach of policy.</summary>
    public void AssertNoFault(string silo)
    {
        Assert.All(faults, fault => Assert.Matches(@"status of 40[0149]|^\[DOM\]", fault));
        Assert.All(requests, url => Assert.Matches($"^(data:|(blob:)?{silo}/)", url));
    }

    /// <summary>Fills in a dialog and submits it.</summary>
    public async Task SendAsync(string dialog, params (string Name, string Text)[] fields)
    {
        foreach (var (name, text) in fields)
        {
            var input = await Page.QuerySelectorAsync($"{dialog} [name={name}]");
            await input.EvaluateFunctionAsync("input => input.select()");
            await input.TypeAsync(text);
        }

        await Page.ClickAsync($"{dialog} [type=submit]");
    }

    public async Task ChooseFilesAsync(string dialog, params string[] files) =>
        await (await Page.QuerySelectorAsync($"{dialog} [type=file]")).UploadFileAsync(files);

    /// <summary>Drops files or folders on the page, as from a file manager.</summary>
    public async Task DropAsync(params string[] files)
    {
        var data = new { items = Array.Empty<object>(), files, dragOperationsMask = 1 };
        foreach (var type in (string[])["dragEnter", "dragOver", "drop"])
        {
            await Page.Client.SendAsync("Input.dispatchDragEvent", new { type, x = 5, y = 5, data });
        }
    }

    /// <summary>Presses a button, and waits for the file that it saves.</summary>
    public async Task DownloadAsync(string button, string path)
    {
        var downloads = new { behavior = "allow", downloadPath = Path.GetDirectoryName(path) };
        await Page.Client.SendAsync("Browser.setDownloadBehavior", downloads);
        await Page.ClickAsync(button);
        await Eventually.TrueAsync($"{path} is saved", () => File.Exists(path));
    }

    public Task<string[]> TextsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "at => [...document.querySelectorAll(at)].filter(n => n.checkVisibility())"
            + ".map(n => n.innerText ?? n.textContent)",
        selector);

    public Task SeeAsync(string selector, string text) => Eventually.TrueAsync(
        $"{selector} shows '{text}'",
        async () => (await TextsAsync(selector)).Any(shown => shown.Contains(text, StringComparison.Ordinal)));

    public async Task PictureAsync(string view)
    {
        if (Environment.GetEnvironmentVariable("GEOCAPE_SCREENSHOTS") is { } folder)
        {
            foreach (var scheme in new[] { "dark", "light" })
            {
                await Page.EmulateMediaFeaturesAsync(
                    [new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme }]);
                await Page.ScreenshotAsync(Path.Combine(folder, $"{view}-{scheme}.png"));
            }
        }
    }
}
