using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>The commands that the manual shows, and the examples that they read.</summary>
internal static class Guides
{
    /// <summary>The arguments of each line that begins with "$ geocape".</summary>
    public static List<string[]> Commands(params string[] pages) =>
    [
        .. pages
            .SelectMany(page => File.ReadAllText(Repository.PathOf("docs", page)).Replace("\\\n", "").Split('\n'))
            .Where(line => line.StartsWith("$ geocape ", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2..]),
    ];

    public static void CopyExample(Workspace workspace, string name)
    {
        var folder = Directory.CreateDirectory(workspace.PathOf("examples", name)).FullName;
        foreach (var file in Directory.GetFiles(Repository.PathOf("examples", name)))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }
    }
}
