using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class ForecastToPlanTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_example_day_is_what_its_tables_build()
    {
        var tables = Repository.PathOf("examples", "day");

        var run = await workspace.RunAsync(
            "build", "--scenes", Path.Combine(tables, "scenes.csv"), "--clouds", Path.Combine(tables, "clouds.csv"),
            "--start", "2026-05-12T10:00", "--out", "day.json");

        Assert.Equal("warning: times with no offset are read as UTC", run.Expect(0).Error.Trim());
        Assert.Equal(
            InstanceFile.Hash(InstanceFile.Read(Repository.PathOf("examples", "day.json"))),
            InstanceFile.Hash(InstanceFile.Read(workspace.PathOf("day.json"))));
    }

    [Fact]
    public async Task Each_bad_file_of_a_batch_gets_one_line_and_an_OPL_file_among_them_is_solved()
    {
        const string Good = """
            {"gain": {"minSeparation": 2, "maxSeparation": 4, "valueAtMin": 1, "valueAtMax": 0.5},
             "scenes": [{"id": "a", "windows": [[0, 9]]}, {"id": "b", "windows": []}]}
            """;
        (string Good, string Bad, string Cause)[] faults =
        [
            ("}]}", "", "broken JSON"), ("[0, 9]", "[9, 0]", "reversed"), ("\"b\"", "\"a\"", "duplicate scene id"),
            ("4,", "1,", "below minSeparation"), ("0.5", "-1", "negative"), ("gain", "gian", "did you mean 'gain'"),
            ("9]", "100000]", "limit of 100,000 slots"),
        ];
        foreach (var (index, fault) in faults.Index())
        {
            workspace.Write($"in/bad-{index}.json", Good.Replace(fault.Good, fault.Bad));
        }

        workspace.Write("in/talk.dat", "SB = 2; ST = 4; VB = 1; VT = 0.5; n = 2; T = [{0..4}, {1, 3}];");

        var lines = (await workspace.RunLineAsync("solve in --out out", 2)).Error.Split('\n');

        Assert.All(faults, (fault, index) => Assert.Contains(
            fault.Cause, Assert.Single(lines, line => line.Contains($"bad-{index}.json", StringComparison.Ordinal))));
        Assert.Equal(3, ResultFile.Read(workspace.PathOf("out", "talk.result.json")).Gain, 1e-9);
    }

    [Fact]
    public async Task Check_tells_a_valid_result_from_a_false_one_and_from_a_missing_one()
    {
        var result = workspace.WritePlan(Plans.Extended, "in/day");
        var boast = result with { Gain = result.Gain + 1, Bound = result.Gain + 1 };
        ResultFile.Write(workspace.PathOf("false", "day.result.json"), Plans.Extended, boast);

        Assert.Contains("1 of 1 valid", (await workspace.RunLineAsync("check in in")).Output);
        Assert.Contains("it claims a gain of", (await workspace.RunLineAsync("check in/day.json false", 1)).Output);
        Assert.Contains("gone: no such file", (await workspace.RunLineAsync("check in/day.json gone", 2)).Error);
    }

    [Fact]
    public async Task Explain_keeps_ids_from_steering_the_terminal()
    {
        workspace.WritePlan(Plans.Hostile);

        var output = (await workspace.RunLineAsync("explain day.json day.result.json")).Output;

        // The header, a line for each scene, and one more for the id that is too long for its column.
        Assert.Equal(2 + Plans.Hostile.Scenes.Count, output.Count(character => character == '\n'));
        Assert.DoesNotContain('\e', output);
        Assert.Contains(@"\u001b[2J[red]\nline", output);
        Assert.Contains(Plans.Script, output);
    }
}
