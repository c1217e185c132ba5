using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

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
    [InlineData("far")]
    [InlineData("outlook")]
    [InlineData("most instruments")]
    public void A_corner_gets_a_schedule_and_a_bound(string corner)
    {
        var instance = Corner(corner);

        using var found = new CancellationTokenSource();
        var options = new SolveOptions { TimeLimit = TimeSpan.FromMinutes(5), WorkLimit = 1, Threads = 1 };

        var result = Solver.SolveFrom(instance, null, options, new Listener(step =>
        {
            // One step of a kernel may take minutes here, and only cancelling breaks that off.
            found.CancelAfter(step.Gain > 0 ? 500 : Timeout.Infinite);
        }), found.Token);

        var problem = new Problem(instance);
        Assert.Null(
            ScheduleRules.FindFault(problem, [.. result.Observations.Select(o => problem.ToPlacement(o).Value)]));
        Assert.InRange(result.Gain, double.Epsilon, result.Bound);
        Assert.DoesNotContain(result.Provenance.Notes, note => note.Contains("failed", StringComparison.Ordinal));
    }

    [Fact]
    public void Scenes_that_are_open_briefly_in_a_long_day_take_memory_for_their_own_slots_only()
    {
        var problem = new Problem(new Instance
        {
            Name = "spread",
            Gain = new GainRule(2, 99_999, 1, 0.6),
            Scenes = [.. Enumerable.Range(0, 2000).Select(at => new Scene
            {
                Id = $"s{at}",
                Windows = [new(50 * at, (50 * at) + 5)],
                Quality = [new(50 * at, (50 * at) + 2, 0.5)],
            })],
        });

        Assert.InRange(SearchSpace.Whole(problem).Tracks.Sum(track => track.Rules.Gains.Length), 2000, 100_000);
    }

    [Fact]
    public void Qualities_near_the_smallest_double_are_proved()
    {
        var instance = InstanceFile.Read(ScaleTests.Case("tiny-quality"));

        var result = Solver.Solve(instance, new SolveOptions { Threads = 1, Certify = true });

        Assert.True(ResultChecker.Check(instance, result).IsCertifiedOptimal);
        Assert.Empty(result.Provenance.Notes);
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
        "most instruments" => Day(200, 500_000 / Limits.Instruments, scene => scene with
        {
            Modes = [.. Enumerable.Range(0, Limits.Instruments)
                .Select(at => new Mode($"m{at}", 1, 1) { Instrument = $"i{at}" })],
            Uses = new Dictionary<string, long> { ["data"] = 1_000_000 },
        }) with
        {
            Instruments = [.. Enumerable.Range(0, Limits.Instruments).Select(at => new Imager($"i{at}"))],
            Budgets = [new Budget("data", 1_000_000_000)],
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
