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

    [Fact]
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
            var options = new SolveOptions { Threads = 1, WorkLimit = 20 };

            var closest = FewestChanges.Apply(replan, Replanner.Solve(replan, options, default), options, default);

            Assert.Empty(ResultChecker.Check(replan.Instance, closest).Faults);
            Assert.Equal(optimum, Exhaustive.GainOf(instance, closest.Observations).Value, 1e-9);
            Assert.InRange(Changes(closest.Observations), 0, optimal.Min(Changes));
            moved += optimal.Max(Changes) > optimal.Min(Changes) ? 1 : 0;

            int Changes(IReadOnlyList<Observation> schedule) =>
                schedule.Except(previous).Count() + previous.Except(schedule).Count();
        }

        Assert.InRange(moved, 8, 40);
    }

    [Fact]
    public void A_replanned_mission_is_the_best_that_its_past_its_freeze_and_its_changes_allow()
    {
        var options = new SolveOptions { Threads = 1 };
        for (var seed = 0; seed < 30; seed++)
        {
            var (day, random) = (RandomMissions.Of(seed), new Random(seed));
            var (morning, now, cloud) = (Solver.Solve(day, options), random.Next(5), random.Next(9));
            var request = new ReplanRequest(now)
            {
                FrozenUntil = now + random.Next(3),
                ChangeCost = seed % 2 == 0 ? 0.1 : null,
                Outages = [new(day.Instruments.ElementAtOrDefault(0)?.Id, new(cloud, cloud + 1))],
                Failed = [.. morning.Observations.Where(seen => seen.Slot < now).Take(random.Next(2))],
            };
            var replan = new Replan(day, new(morning, day), request);

            var result = FewestChanges.Apply(replan, Replanner.Solve(replan, options, default), options, default);

            Assert.Null(ScheduleRules.FindFault(replan.Problem, replan.Salvaged));
            Assert.Empty(ResultChecker.Check(replan.Instance, result).Faults);
            Assert.Equal(Exhaustive.Optimum(replan.Instance), result.Gain, 1e-9);
            Assert.DoesNotContain(result.Provenance.Notes, note => note.StartsWith("warm start"));
            Assert.DoesNotContain(
                result.Observations.Except(morning.Observations), seen => seen.Slot < request.FirstFreeSlot);
        }
    }

    private static SolveResult Claim(Observation[] schedule, double bound) =>
        new() { StopReason = StopReason.Time, Gain = 0, Bound = bound, Seconds = 0, Observations = schedule };
}
