using GeoCape.Core.Rules;
using GeoCape.Solvers.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

public sealed class SplitTests
{
    [Fact]
    public void Every_better_schedule_stays_in_exactly_one_subproblem_while_workers_and_owners_are_lost()
    {
        var splits = 0;
        for (var seed = 0; seed < 80; seed++)
        {
            var random = new Random(seed);
            var instance = seed % 2 == 0 ? RandomInstances.Plain(seed / 2, 3, 9) : RandomInstances.Extended(seed / 2, 3, 10);
            var trial = new StrategyTrial(instance, new NeverFinishes(), "split");
            var schedules = Exhaustive.Schedules(instance)
                .Select(found => (Set: found.Schedule.Select(o => trial.Problem.ToPlacement(o).Value).ToHashSet(), found.Gain))
                .Where(found => ScheduleRules.WithoutIsolated(trial.Problem, found.Set).Length == found.Set.Count).ToList();
            var (running, late) = (new List<RoundOrder>(), new List<(Guid Id, RoundOutcome Outcome)>());
            for (var step = 0; step < 20_000 && trial.Search.Verdict is null; step++)
            {
                while (running.Count < 3 && trial.Search.NextRound() is { } next)
                {
                    running.Add(next);
                }

                var order = running[random.Next(running.Count)];
                running.Remove(order);
                var saved = trial.Search.Snapshot();
                var outcome = trial.RunRound(order with { Budget = TimeSpan.FromMinutes(1) });
                switch (random.Next(8))
                {
                    case 0:
                        trial.Search.Abandon(order.Id);
                        break;
                    case 1:
                        trial.Search = new InstanceSearch(trial.Problem, trial.Options, saved);
                        running.Clear();
                        break;
                    default:
                        trial.Search.EndRound(order.Id, outcome);
                        splits += outcome.Parts?.Length > 1 ? 1 : 0;
                        break;
                }

                late.Add((order.Id, outcome));
                var (id, repeated) = late[random.Next(late.Count)];
                trial.Search.EndRound(id, repeated);
                AssertCovered(trial, schedules);
            }

            trial.AssertProved();
        }

        Assert.InRange(splits, 50, int.MaxValue);
    }

    private static void AssertCovered(StrategyTrial trial, List<(HashSet<Placement> Set, double Gain)> schedules)
    {
        var snapshot = trial.Search.Snapshot();
        foreach (var (set, gain) in schedules.Where(schedule => schedule.Gain > snapshot.Knowledge.Gain + 1e-6))
        {
            var holder = Assert.Single(snapshot.Open, open => open.Decisions.All(d => set.Contains(d.Observation) == d.IsTaken));
            Assert.True(holder.Bound >= gain - 1e-6);
        }

        trial.AssertSound();
    }

    /// <summary>With HiGHS never finishing, even a tiny instance is split down to its leaves.</summary>
    private sealed class NeverFinishes : INativeSolver
    {
        public NativeEnd Solve(NativeRequest request, CancellationToken cancellation) => NativeEnd.Unfinished;
    }
}
