using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Replanning;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Replanning;

public sealed class ReplannerTests
{
    [Fact]
    public void A_bound_below_the_final_schedule_is_a_fault()
    {
        var problem = new Problem(
            new() { Name = "day", Gain = new(2, 2, 1, 1), Scenes = [new() { Id = "bay", Windows = [new(0, 4)] }] });
        Placement[] twoPairs = [new(0, 0), new(0, 2), new(0, 4)];

        Assert.Throws<BoundFaultException>(() => Replanner.WithSchedule(problem, Claim([], 1.999), twoPairs));
        Assert.True(Replanner.WithSchedule(problem, Claim([], 2 - 1e-12), twoPairs).IsOptimal);
    }

    [Fact(Skip = "Needs a solver that prices changes")]
    public void Of_all_optimal_schedules_it_finds_one_with_the_fewest_changes()
    {
        var moved = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var instance = seed % 2 == 0 ? RandomInstances.Plain(seed, 3, 10) : RandomInstances.Extended(seed, 3, 10);
            var problem = new Problem(instance);
            var all = Exhaustive.Schedules(instance).Select(found => (
                Schedule: ScheduleRules
                    .WithoutIsolated(problem, found.Schedule.Select(o => problem.ToPlacement(o).Value))
                    .Select(problem.ToObservation).ToArray(),
                found.Gain)).ToList();
            var (previous, optimum) = (all[new Random(seed).Next(all.Count)].Schedule, all.Max(found => found.Gain));
            var optimal = all.Where(found => found.Gain > optimum - 1e-9).Select(found => found.Schedule).ToList();
            var replan = new Replan(instance, new(Claim(previous, optimum), null), new(0));

            var closest = Replanner.Solve(replan, new() { Threads = 1 }, default);

            Assert.Empty(ResultChecker.Check(replan.Instance, closest).Faults);
            Assert.Equal(optimum, Exhaustive.GainOf(instance, closest.Observations).Value, 1e-9);
            Assert.InRange(Changes(closest.Observations), 0, optimal.Min(Changes));
            moved += optimal.Max(Changes) > optimal.Min(Changes) ? 1 : 0;

            int Changes(IReadOnlyList<Observation> schedule) =>
                schedule.Except(previous).Count() + previous.Except(schedule).Count();
        }

        Assert.InRange(moved, 8, 40);
    }

    private static SolveResult Claim(Observation[] schedule, double bound) =>
        new() { StopReason = StopReason.Time, Gain = 0, Bound = bound, Seconds = 0, Observations = schedule };
}
