using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Released;

/// <summary>Scripts that were written against a release must keep working.</summary>
public sealed class CommandSurfaceTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Every_released_command_and_flag_is_still_there()
    {
        var names = new List<string>();
        var help = (await workspace.RunLineAsync("--help")).Output;
        foreach (var command in Matches(help.Split("Commands:")[1], @"(?m)^  ([a-z-]+) ").Append("--help"))
        {
            var options = (await workspace.RunLineAsync($"{command} --help")).Output.Split("Options:")[1];
            names.Add(command);
            names.AddRange(Matches(options, @"(?m)(?<=^  (?:-\S+, )*)(-[\w?-]+)").Select(flag => $"{command} {flag}"));
        }

        Surface.AssertKept("commands.txt", names);
    }

    [Fact]
    public async Task Every_released_field_and_column_is_still_written()
    {
        File.Copy(
            Repository.PathOf("tests", "GeoCape.Core.Tests", "Formats", "Fixtures", "version-1.json"),
            workspace.PathOf("day.json"));
        await workspace.RunLineAsync("solve day.json --threads 1 --out .");
        var instance = await workspace.RunLineAsync("export day.json --format json");
        var schedule = await workspace.RunLineAsync("export day.json day.result.json --format csv");

        Surface.AssertKept("files.txt", [
            .. Surface.Fields("instance", JsonNode.Parse(instance.Output)),
            .. Surface.Fields("result", JsonNode.Parse(workspace.Read("day.result.json"))),
            .. schedule.Output.Split('\n')[0].Split(',').Select((name, column) => $"schedule column {column} {name}"),
        ]);
    }

    private static IEnumerable<string> Matches(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);
}
