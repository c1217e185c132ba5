using Deque.AxeCore.Commons;
using PuppeteerSharp;
using Xunit;

namespace GeoCape.Testing;

/// <summary>What every page must pass, in whichever state it is.</summary>
internal static class PageChecks
{
    /// <summary>The rules of axe-core for WCAG 2.1 at level AA.</summary>
    public static async Task AssertAccessibleAsync(this IPage page)
    {
        await page.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript() + ";0");
        var violations = await page.EvaluateExpressionAsync<string>("""
            axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], preload: false, iframes: false })
              .then(({ violations }) => violations.flatMap(rule => rule.nodes.slice(0, 3)
                .map(node => `${rule.id} at ${node.target}: ${node.failureSummary}`)).join('\n'))
            """);
        Assert.True(violations.Length == 0, violations);
    }

    /// <summary>With GEOCAPE_SCREENSHOTS set to a folder, saves the view there.</summary>
    public static Task PictureAsync(this IPage page, string name) =>
        Environment.GetEnvironmentVariable("GEOCAPE_SCREENSHOTS") is { } folder
            ? page.ScreenshotAsync(Path.Combine(folder, $"{name}.png"))
            : Task.CompletedTask;
}
