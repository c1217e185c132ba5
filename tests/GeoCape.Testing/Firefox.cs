using PuppeteerSharp;

namespace GeoCape.Testing;

/// <summary>Starts the machine's own Firefox, headless, with an empty profile and no way beyond loopback.</summary>
internal static class Firefox
{
    /// <summary>Disposing the browser ends it. The test skips where there is no Firefox.</summary>
    public static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        Browser = SupportedBrowser.Firefox,
        Protocol = ProtocolType.WebdriverBiDi,
        ExecutablePath = RequiredTool.Find("firefox-esr", "firefox"),
        Headless = true,
        Timeout = 120_000,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
        ExtraPrefsFirefox = new()
        {
            ["network.dns.disabled"] = true,
            ["network.proxy.type"] = 0,
            ["network.trr.mode"] = 5,
            ["network.captive-portal-service.enabled"] = false,
            ["network.connectivity-service.enabled"] = false,
            ["dom.push.connection.enabled"] = false,
            ["app.normandy.enabled"] = false,
            ["messaging-system.rsexperimentloader.enabled"] = false,
            ["services.settings.server"] = "data:,#remote-settings-dummy/v1",
        },

        // A release build heeds the last preference only with this.
        Env = { ["MOZ_REMOTE_SETTINGS_DEVTOOLS"] = "1" },
    });
}
