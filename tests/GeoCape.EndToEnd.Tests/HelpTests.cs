using System.Text.RegularExpressions;
using GeoCape.Client.CommandLine;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests;

public sealed class HelpTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Every_command_shows_an_example_of_its_own_options_and_no_long_list()
    {
        var commands = (await workspace.RunLineAsync("--help")).Output.Split("Commands:")[1];
        foreach (var command in Regex.Matches(commands, "(?m)^  ([a-z]+) ").Select(match => match.Groups[1].Value))
        {
            var help = (await workspace.RunLineAsync($"{command} --help")).Output.ReplaceLineEndings("\n");
            var example = Regex.Match(help, $"Example:\n  geocape {command} .*");

            Assert.True(example.Success, $"{command} has no example");
            Assert.All(
                Regex.Matches(example.Value, "--[a-z-]+"),
                flag => Assert.Contains($"\n  {flag.Value} ", help, StringComparison.Ordinal));
            Assert.All(help.Split("\n\n"), part => Assert.InRange(Regex.Count(part, "\n  -"), 0, 16));
        }
    }

    [Fact]
    public void An_option_of_no_group_stays_first_and_a_wrapped_one_stays_whole()
    {
        var help = "Options:\n  --gap  a\n     --b\n  --novel  c\n  --seed  d\n  --threads  e\n  --cluster  f\n";

        Assert.Equal(
            "Options:\n  --novel  c\n  --cluster  f\n\nThe search:\n  --gap  a\n     --b\n  --seed  d\n  --threads  e",
            HelpPage.Arrange("new", help).ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("geocape expl", "explain")]
    [InlineData("geocape plan --slew-r", "--slew-rate")]
    [InlineData("geocape solve ", "")]
    public async Task Bash_completes_commands_and_options_and_leaves_paths_to_itself(string line, string expected)
    {
        var run = await Guides.RunInBashAsync(workspace, $$"""
            source <(geocape completion)
            COMP_LINE='{{line}}' COMP_POINT={{line.Length}} _geocape geocape '{{line.Split(' ')[^1]}}'
            echo "${COMPREPLY[@]}"
            """);

        Assert.Equal(expected, run.Expect(0).Output.Trim());
    }
}
