using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Solvers.Export;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

public sealed class ExportTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_schedule_has_UTC_times_and_the_extensions_and_its_gains_add_up()
    {
        var result = workspace.WritePlan(Plans.Extended);

        var rows = (await workspace.RunLineAsync("export day.json day.result.json")).Output.TrimEnd().Split('\n');

        Assert.Equal("scene,slot,time,endTime,duration,mode,quality,group,setupBefore,fixed,lat,lon,gain", rows[0]);
        Assert.Equal("bay,0,2026-05-12T10:00:00Z,2026-05-12T10:10:00Z,2,,1,east,0,true,37.6,-76.1,0", rows[1]);
        Assert.StartsWith("reef,22,2026-05-12T11:50:00Z,2026-05-12T12:00:00Z,2,full,1,", rows[^1]);
        Assert.Equal(result.Gain, rows[1..].Sum(row => Number(row.Split(',')[^1])), 1e-9);
    }

    [Fact]
    public async Task An_id_is_never_a_formula_and_never_breaks_its_row()
    {
        var result = workspace.WritePlan(Plans.Hostile with { Fixed = [new("=1+1", 0)] });

        await workspace.RunLineAsync("export day.json day.result.json --out plan.csv");

        var rows = File.ReadAllLines(workspace.PathOf("plan.csv"));
        Assert.Equal(1 + result.Observations.Count, rows.Length);
        Assert.StartsWith("'=1+1,0,", rows[1]);
        Assert.All(rows, row => Assert.DoesNotMatch("(^|,)\"?=", row));
    }

    [Fact]
    public async Task An_input_is_never_replaced()
    {
        var json = File.ReadAllText(workspace.Write("day.json", """{"scenes": []}"""));

        Assert.Contains(
            "would replace an input", (await workspace.RunLineAsync("export day.json --out day.json", 2)).Error);
        Assert.Equal(json, workspace.Read("day.json"));
    }

    [Fact]
    public async Task Cbc_finds_our_optimum_in_the_exported_model()
    {
        var cbc = RequiredTool.Find("cbc");
        var result = workspace.WritePlan(Plans.Extended);

        await workspace.RunLineAsync("export day.json --out model.mps");

        await AssertSolvesAsync(cbc, Plans.Extended, result.Gain);
    }

    [Fact]
    public async Task Cbc_finds_the_exhaustive_optimum_of_random_instances_with_and_without_extensions()
    {
        var cbc = RequiredTool.Find("cbc");
        for (var seed = 0; seed < 70; seed++)
        {
            var instance = seed < 8 ? RandomInstances.Plain(seed)
                : seed < 40 ? RandomInstances.Extended(seed)
                : RandomMissions.Of(seed);
            using (var model = File.CreateText(workspace.PathOf("model.mps")))
            {
                ArcFlowExport.WriteMps(model, new Problem(instance));
            }

            await AssertSolvesAsync(cbc, instance, Exhaustive.Optimum(instance));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>
    /// Both the objective, and the schedule that the names of the columns spell, must gain the optimum.
    /// </summary>
    private async Task AssertSolvesAsync(string cbc, Instance instance, double optimum)
    {
        var run = await workspace.StartProgram(cbc, "model.mps", "solve", "solution", "answer.txt").WaitAsync();
        Assert.Contains("read with 0 errors", run.Output);
        var answer = workspace.Read("answer.txt");
        Assert.Equal(-optimum, Number(Regex.Match(answer, @"^Optimal - objective value (\S+)").Groups[1].Value), 1e-6);

        var schedule =
            from match in Regex.Matches(answer, @" x_(\d+)_(\d+)_(\d+) +(\S+)")
            let numbers = match.Groups.Values.Skip(1).Select(part => (int)Math.Round(Number(part.Value))).ToArray()
            where numbers[3] == 1
            let scene = instance.Scenes[numbers[0]]
            select new Observation(scene.Id, numbers[1], scene.Modes.ElementAtOrDefault(numbers[2])?.Id);
        Assert.Equal(optimum, Exhaustive.GainOf(instance, schedule.Concat(instance.Fixed)).Value, 1e-6);
    }
}
