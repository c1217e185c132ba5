using System.Text.RegularExpressions;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests;

public sealed class ManualLinkTests
{
    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        string[] pages =
        [
            .. Directory.GetFiles(Repository.PathOf(), "*.md"),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories),
        ];
        var links = pages.SelectMany(page => Regex.Matches(Prose(page), @"\]\((?![a-z]+:)([^)\s]+)\)")
            .Select(link => (Page: page, Target: link.Groups[1].Value))).ToList();

        var broken = links.Where(link => !Resolves(link.Page, link.Target))
            .Select(link => $"{Path.GetFileName(link.Page)}: {link.Target}").ToList();

        Assert.NotEmpty(links);
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    private static bool Resolves(string page, string target)
    {
        var parts = target.Split('#');
        var path = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(path) && (parts.Length == 1 || Anchors(path).Contains(parts[1]));
    }

    /// <summary>As GitHub makes them from headings, with a number for one that is repeated.</summary>
    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Prose(page), "(?m)^#+ (.+)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'))
        .GroupBy(anchor => anchor)
        .SelectMany(alike => alike.Select((anchor, earlier) => earlier == 0 ? anchor : $"{anchor}-{earlier}"));

    private static string Prose(string page) =>
        Regex.Replace(File.ReadAllText(page).ReplaceLineEndings("\n"), "(?ms)^```.*?^```", "");
}
