using GeoCape.Core.Rules;
using GeoCape.Solvers.Replanning;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Replanning;

public sealed class LeastChangeTests
{
    [Fact]
    public void Of_all_optimal_schedules_it_finds_one_with_the_fewest_changes()
    {
        var moved = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var instance = seed % 2 == 0 ? RandomInstances.Plain(seed, 3, 10) : RandomInstances.Extended(seed, 3, 10);
            var problem = new Problem(instance);
            var all = Exhaustive.Schedules(instance).Select(found => (
                Schedule: ScheduleRules.WithoutIsolated(
                    problem, found.Schedule.Select(o => problem.ToPlacement(o).Value)),
                found.Gain)).ToList();
            var (previous, optimum) = (all[new Random(seed).Next(all.Count)].Schedule, all.Max(found => found.Gain));
            var optimal = all.Where(found => found.Gain > optimum - 1e-9).Select(found => found.Schedule).ToList();

            var closest =
                LeastChange.Apply(problem, optimal.MaxBy(Changes), previous, null, TimeSpan.FromMinutes(1), default);

            Assert.Equal(optimum, Exhaustive.GainOf(instance, closest.Select(problem.ToObservation)).Value, 1e-9);
            Assert.Equal(optimal.Min(Changes), Changes(closest));
            moved += optimal.Max(Changes) > optimal.Min(Changes) ? 1 : 0;

            int Changes(Placement[] schedule) => schedule.Except(previous).Count() + previous.Except(schedule).Count();
        }

        Assert.InRange(moved, 8, 40);
    }
}
