using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>The commands that the manual shows, and the examples that they read.</summary>
internal static class Guides
{
    /// <summary>
    /// What a reader of a page would type: its <c>sh</c> blocks, and the lines of its <c>console</c> blocks that
    /// follow a prompt. Left out are lines that build, install or test, and blocks that need a cluster.
    /// </summary>
    public static string Script(string markdown) => string.Join('\n',
        from block in Regex.Matches(markdown.ReplaceLineEndings("\n"), "(?ms)^```(sh|console)\n(.*?)^```")
        let text = block.Groups[2].Value.Replace("\\\n", "")
        where !Regex.IsMatch(text, "--cluster|GEOCAPE_CLUSTER|redis-server|docker|kubectl")
        from line in text.Split('\n')
        let typed = block.Groups[1].Value == "sh" ? line : line is ['$', ' ', .. var rest] ? rest : ""
        where typed.Length > 0 && !typed.StartsWith("dotnet ", StringComparison.Ordinal)
        select typed);

    /// <summary>Runs a script with <c>geocape</c> on the PATH, until a command fails. Its jobs end with it.</summary>
    public static Task<Finished> RunInBashAsync(Workspace workspace, string script)
    {
        workspace.Environment["PATH"] = Path.GetDirectoryName(Workspace.Executable) + Path.PathSeparator
            + Environment.GetEnvironmentVariable("PATH");
        const string Traps = """
            trap 'echo "failed: $BASH_COMMAND" >&2' ERR
            trap 'for job in $(jobs -pr); do kill $job || true; done; wait' EXIT
            """;
        return workspace.StartProgram(RequiredTool.Find("bash"), "-ec", $"{Traps}\n{script}").WaitAsync();
    }

    public static void CopyExample(Workspace workspace, string name) => Copy(workspace, "examples", name);

    /// <summary>Copies a folder of the repository to the same place in the workspace.</summary>
    public static void Copy(Workspace workspace, params string[] folder)
    {
        var source = Repository.PathOf(folder);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = workspace.PathOf([.. folder, Path.GetRelativePath(source, file)]);
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }
}
