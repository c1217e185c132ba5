using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Solvers;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Planning;

/// <summary>Instances and results for the commands that read them, made without starting a silo.</summary>
internal static class Plans
{
    public const string Script = "<script>document.title='run'</script>";

    /// <summary>
    /// Ids that a browser, a spreadsheet or a terminal would act on. Not all can have their best slots.
    /// </summary>
    public static Instance Hostile { get; } = new()
    {
        Name = "</title><img src=x>",
        Start = new(2026, 5, 12, 10, 0, 0, TimeSpan.Zero),
        SlotSeconds = 300,
        Gain = new(3, 5, 1, 0.5),
        Scenes =
        [
            .. ((string[])[Script, "=1+1", "\"><b id=injected>", "\e[2J[red]\nline"])
                .Select((id, lat) => new Scene { Id = id, Group = id, Lat = lat, Lon = 0, Windows = [new(0, 7)] }),
        ],
    };

    /// <summary>Has every extension.</summary>
    public static Instance Extended { get; } = InstanceFile.Read(Fixture("version-1.json"));

    public static Instance Benchmark(string set, string name) => InstanceFile.Read(Repository.Benchmark(set, name));

    /// <summary>Writes STEM.json, and its optimal plan as STEM.result.json.</summary>
    public static SolveResult WritePlan(this Workspace workspace, Instance instance, string stem = "day")
    {
        var result = ReferenceEquals(instance, Extended)
            ? ResultFile.Read(Fixture("version-1.result.json"))
            : Solver.Solve(instance, new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromMinutes(2) });
        InstanceFile.Write(workspace.PathOf(stem + ".json"), instance);
        ResultFile.Write(workspace.PathOf(stem + ".result.json"), instance, result);
        return result;
    }

    /// <summary>Runs a command line whose arguments hold no spaces, and expects an exit code.</summary>
    public static async Task<Finished> RunLineAsync(this Workspace workspace, string line, int exitCode = 0) =>
        (await workspace.RunAsync(line.Split(' '))).Expect(exitCode);

    private static string Fixture(string name) =>
        Repository.PathOf("tests", "GeoCape.Core.Tests", "Formats", "Fixtures", name);
}
