using PuppeteerSharp;

namespace GeoCape.Testing;

/// <summary>Starts the machine's own Chromium, headless, with an empty profile and no names but loopback's.</summary>
internal static class Chromium
{
    private const int PatienceMilliseconds = 120_000;

    /// <summary>Disposing the browser ends it. The test skips where there is no Chromium.</summary>
    public static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = RequiredTool.Find("chromium", "chromium-browser", "google-chrome"),
        Headless = true,
        Timeout = PatienceMilliseconds,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",

            // Puppeteer joins the arguments with spaces, so a value that has some needs quotes.
            "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost\"",

            // Chromium refuses to start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });
}
