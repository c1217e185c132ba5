using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Rules;

public sealed class RulePropertyTests
{
    [Fact]
    public void The_rules_judge_random_schedules_as_the_literal_rules_do()
    {
        var (feasible, random) = (0, new Random(1));
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = seed % 2 == 0 ? RandomInstances.Extended(seed) : RandomInstances.Valued(seed, slots: 16);
            var problem = new Problem(instance);
            var schedule = problem.Fixed;
            for (var attempt = 0; attempt < 30; attempt++)
            {
                var scene = random.Next(problem.Scenes.Length);
                Placement[] tried =
                    [.. schedule, new(scene, random.Next(17), random.Next(problem.Scenes[scene].Modes.Length))];
                var expected = Exhaustive.GainOf(instance, tried.Select(problem.ToObservation));

                Assert.Equal(expected is null, ScheduleRules.FindFault(problem, tried) is not null);
                if (expected is { } gain)
                {
                    (schedule, feasible) = (tried, feasible + 1);
                    Assert.Equal(
                        gain, ScheduleRules.Gain(problem, ScheduleRules.WithoutIsolated(problem, tried)), 1e-9);
                }
            }
        }

        Assert.InRange(feasible, 300, 5000);
    }

    [Fact]
    public void No_prices_certify_a_bound_below_the_optimum()
    {
        var random = new Random(2);
        for (var seed = 0; seed < 150; seed++)
        {
            var instance = RandomInstances.Extended(seed);
            double[] prices = [.. Enumerable.Range(0, random.Next(20)).Select(_ => random.NextDouble() * 0.4)];

            Assert.True(
                Certificate.Bound(new Problem(instance), prices) >= Exhaustive.Optimum(instance) - 1e-9, instance.Name);
        }
    }

    [Fact]
    public void With_no_prices_one_scene_is_bounded_at_its_optimum()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var whole = seed % 2 == 0 ? RandomInstances.Extended(seed) : RandomInstances.Valued(seed);
            Observation[] own = [.. whole.Fixed.Where(o => o.Scene == "s0")];
            var alone = whole with { Scenes = [whole.Scenes[0]], Setups = [], Fixed = own };

            Assert.Equal(Exhaustive.Optimum(alone), Certificate.Bound(new Problem(alone), []), 1e-8);
        }
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-30)]
    [InlineData(1e-200)]
    public void Minute_qualities_are_bounded_as_tightly_as_any(double quality)
    {
        var scene = new Scene { Id = "a", Windows = [new(0, 8)], Quality = [new(0, 8, quality)], VisitValue = 0.5 };
        var problem = new Problem(new Instance { Name = "faint", Gain = new(2, 4, 1, 0.6), Scenes = [scene] });

        Assert.InRange(Certificate.UnroundedBound(problem, [[]], []) / quality, 6.5, 6.5 + 1e-12);
        Assert.InRange(BestSchedule.Find(problem, 1000).Value.Bound / quality, 6.5, 6.5 + 1e-12);
    }

    [Theory]
    [InlineData(13, 25, 1, 0.6, 1.0 / 30)]
    [InlineData(4, 4, 1.5, 0.7, 1.5)]
    [InlineData(1, 3, 0, 1e-3, 5e-4)]
    [InlineData(13, 25, 1e-9, 6.000000000000001e-10, 1e-9 / 30)]
    [InlineData(13, 25, Math.PI, 0.6 * Math.PI, Math.PI / 30)]
    [InlineData(2, 4, 1e9, 0.6, 0.1)]
    [InlineData(1, 2, 0, 0, 0)]
    public void The_gain_step_divides_every_pair(int near, int far, double atNear, double atFar, double step)
    {
        var scene = new Scene { Id = "a", Windows = [], Gain = new GainRule(near, far, atNear, atFar) };

        Assert.Equal(step, new Problem(new Instance { Name = "step", Scenes = [scene] }).Step.Size, 1e-15 * step);
    }

    [Fact]
    public void Every_gain_is_a_multiple_of_the_step()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var instance = RandomInstances.Scaled(seed, slots: 6);
            var step = new Problem(instance).Step;

            Assert.All(Exhaustive.Schedules(instance).Take(300), one =>
                Assert.Equal(one.Gain, step.RoundDown(one.Gain), 1e-14 * one.Gain));
        }
    }
}
