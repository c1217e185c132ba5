using System.Text;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Rules;

public sealed class MissionPropertyTests
{
    [Fact]
    public void The_rules_judge_random_schedules_as_the_literal_rules_do()
    {
        var (feasible, random) = (0, new Random(1));
        for (var seed = 0; seed < 450; seed++)
        {
            var problem = new Problem(RandomMissions.Of(seed, 4, 14));
            var schedule = problem.Fixed;
            for (var attempt = 0; attempt < 30; attempt++)
            {
                Placement[] tried = [.. schedule, RandomProofs.AnyObservation(problem, random)];
                var expected = Exhaustive.GainOf(problem.Instance, tried.Select(problem.ToObservation));

                Assert.Equal(expected is null, ScheduleRules.FindFault(problem, tried) is not null);
                if (expected is { } gain)
                {
                    (schedule, feasible) = (tried, feasible + 1);
                    var tidy = ScheduleRules.WithoutIsolated(problem, tried);
                    Assert.Equal(gain, ScheduleRules.Gain(problem, tried), 1e-9);
                    Assert.Equal(gain, problem.Step.RoundDown(gain), 1e-9);
                    Assert.True(ScheduleRules.Gain(problem, tidy) >= gain - 1e-9);
                    Assert.Equal(tidy, ScheduleRules.WithoutIsolated(problem, tidy));
                }
            }
        }

        Assert.InRange(feasible, 600, 10_000);
    }

    [Fact]
    public void No_proof_gives_a_bound_below_the_optimum()
    {
        var random = new Random(2);
        for (var seed = 0; seed < 240; seed++)
        {
            var problem = new Problem(RandomMissions.Of(seed, slots: 8));
            var optimum = Exhaustive.ExactOptimum(problem.Instance);

            Assert.False(Verdicts.IsBelow(problem.Step.RoundDown(problem.Worth.Bound), optimum), $"{seed}");
            for (var attempt = 0; attempt < 20; attempt++)
            {
                var proof = RandomProofs.Tree(problem, random, attempt % 4, isAbsurd: attempt >= 16);
                Assert.False(Verdicts.IsBelow(ProofChecker.Bound(problem, proof), optimum), $"{seed}");
            }
        }
    }

    /// <summary>So a search that splits far enough can always certify the optimum.</summary>
    [Fact]
    public void A_leaf_that_decides_every_start_is_bounded_at_its_schedule_or_at_none()
    {
        var (random, feasible, infeasible) = (new Random(3), 0, 0);
        for (var seed = 0; seed < 450; seed++)
        {
            var problem = new Problem(RandomMissions.Of(seed));
            var starts = problem.Scenes.SelectMany((_, scene) => new SceneChoices(problem, []).Of(scene)
                .Where(choice => !choice.IsFixed).Select(choice => new Placement(scene, choice.Slot, choice.Mode)))
                .ToArray();
            for (var attempt = 0; attempt < 12; attempt++)
            {
                random.Shuffle(starts);
                var count = random.Next(5);
                Placement[] schedule = [.. problem.Fixed, .. starts.Take(count)];
                var prices = ScheduleRules.Missing(problem, schedule).Select(visits => visits > 0 ? 1e9 : 0);
                var leaf = new ProofNode { Prices = [[]], RowPrices = [.. problem.Budgets.Select(_ => 0), .. prices] };
                var gain = Exhaustive.GainOf(problem.Instance, schedule.Select(problem.ToObservation));

                var bound = ProofChecker.Bound(
                    problem, leaf, [.. starts.Select((start, index) => new Decision(start, index < count))]);

                Assert.Equal(gain ?? double.NegativeInfinity, bound, 1e-9);
                _ = gain is null ? infeasible++ : feasible++;
            }
        }

        Assert.All([feasible, infeasible], count => Assert.True(count > 1000));
    }

    [Fact]
    public void A_mission_and_its_result_read_back_the_same_and_prove_the_same()
    {
        var random = new Random(4);
        for (var seed = 0; seed < 90; seed++)
        {
            var instance = RandomMissions.Of(seed);
            var problem = new Problem(instance);
            var root = RandomProofs.Leaf(problem, random, problem.InstrumentCount);
            var result = RandomProofs.Claim(problem, root, RandomProofs.Tree(problem, random, 2));

            var day = InstanceFile.Parse(Encoding.UTF8.GetBytes(InstanceFile.ToJson(instance)), "day.json");
            var read = ResultFile.Parse(Encoding.UTF8.GetBytes(ResultFile.ToJson(instance, result)), "day.result.json");
            var report = ResultChecker.Check(day, read);

            Assert.Equal(InstanceFile.Hash(instance), InstanceFile.Hash(day));
            Assert.Equal(ResultFile.ToJson(instance, result), ResultFile.ToJson(day, read));
            Assert.Empty(report.Faults);
            Assert.Equal(
                ProofChecker.Bound(problem, root, []), ProofChecker.Bound(problem, ResultRows.Root(read), []), 1e-9);
            Assert.Equal(result.Bound, report.CertifiedBound.Value, 1e-9);
        }
    }

    [Fact]
    public void The_second_checker_finds_the_same_bounds()
    {
        var random = new Random(5);
        var claims = Enumerable.Range(0, 300).Select(seed =>
        {
            var problem = new Problem(RandomMissions.Of(seed));
            var root = RandomProofs.Leaf(problem, random, problem.InstrumentCount);
            return (problem.Instance, Result: RandomProofs.Claim(problem, root, RandomProofs.Tree(problem, random, 3)));
        }).ToList();

        Assert.All(claims.Zip(SecondChecker.Run(claims)), both =>
        {
            Assert.True(both.Second.IsCertified, both.First.Instance.Name);
            Assert.Equal(both.First.Result.Bound, both.Second.Bound.Value, 1e-9);
        });
    }

    [Theory]
    [InlineData(1e-9, 1)]
    [InlineData(1e9, 1)]
    [InlineData(1, 1_000_000_000_000 / 4)]
    public void Losses_and_uses_of_any_size_leave_every_bound_true(double loss, long use)
    {
        var random = new Random(6);
        for (var seed = 0; seed < 45; seed++)
        {
            var day = RandomMissions.Of(seed, slots: 6);
            var problem = new Problem(day with
            {
                Scenes = [.. day.Scenes.Select(scene => scene with
                {
                    Uses = Times(scene.Uses),
                    Modes = [.. scene.Modes.Select(mode => mode with { Uses = Times(mode.Uses) })],
                })],
                Budgets = [.. day.Budgets.Select(budget => budget with { Limit = budget.Limit * use })],
                Requests = [.. day.Requests.Select(request => request with { Penalty = loss })],
                Changes = day.Changes is { } changes ? changes with { Cost = loss } : null,
            });
            var optimum = Exhaustive.ExactOptimum(problem.Instance);

            for (var attempt = 0; attempt < 20; attempt++)
            {
                var proof = RandomProofs.Tree(problem, random, attempt % 3, isAbsurd: true);
                Assert.False(Verdicts.IsBelow(ProofChecker.Bound(problem, proof), optimum), $"{seed}");
            }
        }

        Dictionary<string, long> Times(IReadOnlyDictionary<string, long> uses) =>
            uses?.ToDictionary(one => one.Key, one => one.Value * use);
    }
}
