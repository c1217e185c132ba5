using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Tree;

public sealed class SplitTests
{
    [Theory]
    [InlineData("")]
    [InlineData(Thresholds.Volume)]
    public void Every_better_schedule_stays_in_exactly_one_subproblem_while_workers_and_owners_are_lost(
        string parameters)
    {
        var splits = 0;
        foreach (var (seed, instance) in Enumerable.Range(0, 5000).Select(Small).Where(NeedsTree).Take(25).Index())
        {
            var random = new Random(seed);
            var trial = new StrategyTrial(instance, null, "split") { Parameters = parameters };
            var schedules = Schedules(instance, trial.Problem);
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
                var outcome = trial.RunRound(order with { Budget = TimeSpan.FromMinutes(1), SplitsOnce = true });
                switch (random.Next(8))
                {
                    case 0:
                        trial.Search.Abandon(order.Id);
                        break;
                    case 1:
                        trial.Search = new InstanceSearch(trial.Problem, trial.Options, saved, null, parameters);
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

        Assert.InRange(splits, 10, int.MaxValue);
    }

    [Fact]
    public void A_side_of_a_split_on_spans_keeps_every_schedule_that_agrees_with_it()
    {
        var narrowed = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var (random, instance) = (new Random(seed), Small(seed));
            var problem = new Problem(instance);
            var (whole, schedules) = (SearchSpace.Whole(problem), Schedules(instance, problem));
            for (var attempt = 0; attempt < 10; attempt++)
            {
                var set = schedules[random.Next(schedules.Count)].Set;
                Decision[] decisions =
                [
                    .. from _ in Enumerable.Range(0, 3)
                       let at = new Placement(random.Next(problem.Scenes.Length), random.Next(10), 0)
                       let span = new Decision(at, true, random.Next(1, 4))
                       select span with { IsTaken = Agrees(set, span) },
                ];
                var (before, after) = (Free(whole), Free(Restriction.Apply(whole, decisions)));
                Assert.Empty(before.Except(after).Intersect(set));
                narrowed += after.Count < before.Count ? 1 : 0;
            }
        }

        Assert.InRange(narrowed, 500, int.MaxValue);

        static List<Placement> Free(SearchSpace space) => [.. space.Tracks.SelectMany(track => track.FreeNodes())];
    }

    /// <summary>Tiny instances seldom have a gap between prices and schedules, so these are days that do.</summary>
    [Theory]
    [InlineData("coedi-survey-05")]
    [InlineData("coedi-targeted-09")]
    [InlineData("fr-targeted-03")]
    public void Splitting_alone_proves_the_optimum_that_other_solvers_found_for_a_day(string name)
    {
        var options = new SolveOptions { Strategies = ["split"], TimeLimit = TimeSpan.FromMinutes(10), Threads = 2 };
        var result = Solver.Solve(InstanceFile.Read(Repository.Benchmark("classic", name)), options);
        Assert.Equal(StopReason.Optimal, result.StopReason);
        Assert.Equal(Repository.ReferenceGain(name), result.Gain, 1e-6);
    }

    private static bool NeedsTree(Instance instance) =>
        Solver.Solve(instance, new SolveOptions { Strategies = ["split"], Threads = 1 }).Proof?.Nodes.Count > 3;

    private static Instance Small(int seed) =>
        seed % 2 == 0 ? RandomInstances.Plain(seed / 2, 3, 9) : RandomInstances.Extended(seed / 2, 3, 10);

    private static List<(HashSet<Placement> Set, double Gain)> Schedules(Instance instance, Problem problem) =>
    [
        .. Exhaustive.Schedules(instance)
            .Select(found => (Set: found.Schedule.Select(o => problem.ToPlacement(o).Value).ToHashSet(), found.Gain))
            .Where(found => ScheduleRules.WithoutIsolated(problem, found.Set).Length == found.Set.Count),
    ];

    private static bool Agrees(HashSet<Placement> schedule, Decision decision)
    {
        var (at, isTaken, span) = decision;
        return isTaken == schedule.Any(
            held => span == 0
                ? held == at
                : held.Scene == at.Scene && held.Slot >= at.Slot && held.Slot < at.Slot + span);
    }

    private static void AssertCovered(StrategyTrial trial, List<(HashSet<Placement> Set, double Gain)> schedules)
    {
        var snapshot = trial.Search.Snapshot();
        foreach (var (set, gain) in schedules.Where(schedule => schedule.Gain > snapshot.Knowledge.Gain + 1e-6))
        {
            var holder = Assert.Single(snapshot.Open, open => open.Decisions.All(decision => Agrees(set, decision)));
            Assert.True(holder.Bound >= gain - 1e-6);
        }

        trial.AssertSound();
    }
}
