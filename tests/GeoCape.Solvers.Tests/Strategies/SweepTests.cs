using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Primal;
using GeoCape.Solvers.Strategies;
using GeoCape.Solvers.Tuning;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

public sealed class SweepTests
{
    private static readonly SolveOptions Certifying =
        new() { Certify = true, Threads = 1, TimeLimit = TimeSpan.FromMinutes(5) };

    [Fact]
    public void A_sweep_finds_the_optimum_under_every_rule_and_at_every_scale()
    {
        foreach (var instance in RandomTours.Instances(600)
            .Concat(Enumerable.Range(0, 300).Select(seed => RandomInstances.Scaled(seed))))
        {
            var (problem, optimum) = (new Problem(instance), Exhaustive.ExactOptimum(instance));
            var (bound, states) = BestSchedule.Find(problem, BestSchedule.MostStates).Value;
            var schedule = Labelling.Best(problem);

            Assert.False(Verdicts.IsBelow(bound, optimum), instance.Name);
            Assert.Equal(optimum.ToDouble(), Exhaustive.GainOf(instance, schedule.Select(problem.ToObservation)).Value,
                1e-13 * bound);
            Assert.True(Tolerance.Closes(bound, optimum.ToDouble(), problem.Unit), instance.Name);
            Assert.NotNull(BestSchedule.Find(problem, states));
            Assert.True(states == 0 || BestSchedule.Find(problem, states - 1) is null);
        }
    }

    [Fact]
    public void Every_tiny_instance_with_setups_is_certified_by_both_checkers()
    {
        var solved = RandomTours.Instances(400)
            .Select(instance => (Instance: instance, Result: Solver.Solve(instance, Certifying))).ToList();

        Assert.InRange(solved.Count(one => one.Result.Proof?.Nodes[0].States > 0), 50, 400);
        Assert.All(solved.Zip(SecondChecker.Run(solved)), both =>
        {
            var ((instance, result), second) = both;
            Assert.Null(Verdicts.Fault(instance, result, Exhaustive.ExactOptimum(instance)));
            Assert.True(ResultChecker.Check(instance, result).IsCertifiedOptimal && second.IsCertified, instance.Name);
            Assert.False(Verdicts.IsBelow(second.Bound.Value, Exhaustive.ExactOptimum(instance)), instance.Name);
        });
    }

    [Fact]
    public void A_tiny_instance_without_setups_is_swept_where_prices_leave_a_wide_gap()
    {
        var instance = RandomInstances.Scaled(65527);

        var result = Solver.Solve(instance, Certifying);

        Assert.Empty(instance.Setups);
        Assert.Contains(
            StrategyCatalog.Select(new Problem(instance), new(), Parameters.Default), spec => spec.Name == "sweep");
        Assert.Null(Verdicts.Fault(instance, result, Exhaustive.ExactOptimum(instance)));
        Assert.True(ResultChecker.Check(instance, result).IsCertifiedOptimal);
        Assert.True(SecondChecker.Run([(instance, result)]).Single().IsCertified);
    }

    [Theory]
    [InlineData(10, "more than the 10 states")]
    [InlineData(-1, "from 0 to")]
    [InlineData(int.MaxValue, "from 0 to")]
    public void A_leaf_with_too_few_or_too_many_states_is_refused(int states, string fault)
    {
        var instance = InstanceFile.Read(Repository.Benchmark("tiny-extended", "tiny-setups-1"));
        var result =
            Solver.Solve(instance, Certifying) with { Proof = new Proof([new() { Prices = [[]], States = states }]) };

        Assert.Contains(fault, ResultChecker.Check(instance, result).Faults.Single());
    }
}
