using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Tests;

/// <summary>At each limit's corner a short solve ends with a feasible schedule and a bound above it.</summary>
public sealed class LimitTests
{
    [Theory]
    [InlineData("long-duration")]
    [InlineData("many-modes")]
    [InlineData("most scenes")]
    [InlineData("most slots")]
    [InlineData("most modes")]
    [InlineData("most groups")]
    [InlineData("most visits")]
    public void A_corner_gets_a_schedule_and_a_bound(string corner)
    {
        var instance = Corner(corner);

        var result = Solver.Solve(instance, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2), Threads = 1 });

        var problem = new Problem(instance);
        Assert.Null(
            ScheduleRules.FindFault(problem, [.. result.Observations.Select(o => problem.ToPlacement(o).Value)]));
        Assert.InRange(result.Gain, double.Epsilon, result.Bound);
        Assert.DoesNotContain(result.Provenance.Notes, note => note.Contains("failed", StringComparison.Ordinal));
    }

    private static Instance Corner(string name) => name switch
    {
        "most scenes" => Day(5000, 4000, scene => scene),
        "most slots" => Day(200, 100_000, scene => scene),
        "most modes" => Day(200, 100_000, scene => scene with
        {
            Modes = [.. Enumerable.Range(1, 64).Select(slots => new Mode($"m{slots}", slots, slots / 64.0))],
        }),
        "most groups" => Day(5000, 4000, scene => scene) with
        {
            Setups = [.. Enumerable.Range(1, 4999).Select(to => new Setup($"s{to - 1}", $"s{to}", 1 + (to % 3)))],
        },
        "most visits" => Day(200, 100_000, scene => scene with { MaxVisits = 5000, Quota = new Quota(4000, 1) }),
        _ => InstanceFile.Read(ScaleTests.Case(name)),
    };

    private static Instance Day(int scenes, int slots, Func<Scene, Scene> change) => new()
    {
        Name = "corner",
        Gain = new GainRule(13, 25, 1, 0.6),
        Scenes = [.. Enumerable.Range(0, scenes)
            .Select(at => change(new() { Id = $"s{at}", Windows = [new(0, slots - 1)] }))],
    };
}
