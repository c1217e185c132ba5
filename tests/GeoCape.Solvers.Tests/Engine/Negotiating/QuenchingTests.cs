using GeoCape.Core.Formats;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Engine.Negotiating;

public sealed class QuenchingTests
{
    [Fact]
    public void Quenches_and_kicks_give_feasible_schedules_and_kicks_never_a_worse_one()
    {
        var (tried, optimal) = (0, 0);
        foreach (var instance in Enumerable.Range(0, 300).Select(StrategyTrial.Any))
        {
            var space = SearchSpace.Whole(new Problem(instance));
            if (space.Tracks.Length > 0 && !Temper.IsLumpy(space))
            {
                var (quenched, kicked) = Run(space, sweeps: 200, kicks: 20);
                var (before, after) = (Gain(quenched), Gain(kicked));
                Assert.True(after >= before - 1e-9, instance.Name);
                (tried, optimal) = (tried + 1, optimal + (after > Exhaustive.Optimum(instance) - 1e-6 ? 1 : 0));
            }

            double Gain(Placement[] schedule) =>
                Assert.NotNull(Exhaustive.GainOf(instance, schedule.Select(space.Problem.ToObservation)));
        }

        Assert.InRange(tried, 100, 300);
        Assert.InRange(optimal, 0.8 * tried, tried);
    }

    [Fact]
    public void Kicks_improve_a_hasty_schedule_of_a_large_day()
    {
        var problem = new Problem(InstanceFile.Read(Repository.Benchmark("large", "mixed-80-06")));
        var (quenched, kicked) = Run(SearchSpace.Whole(problem), sweeps: 20, kicks: 300);
        Assert.Null(ScheduleRules.FindFault(problem, kicked));
        Assert.True(ScheduleRules.Gain(problem, kicked) > ScheduleRules.Gain(problem, quenched));
        Assert.InRange(ScheduleRules.Gain(problem, kicked) / Repository.ReferenceGain("mixed-80-06"), 0.99, 1.001);
    }

    private static (Placement[] Quenched, Placement[] Kicked) Run(SearchSpace space, int sweeps, int kicks)
    {
        var (random, best) = (new Random(0), space.Pins);
        var warmUp = new Negotiation(space, new float[space.Timeline.Cells], Temper.WarmUp, random);
        for (var sweep = 0; sweep < 200; sweep++)
        {
            warmUp.Sweep(sweep / 200.0);
        }

        var prices = new PriceSearch(space, warmUp.Prices, Pace.Quick).Run(300, 0, () => false).Best;
        new Quenching(space, prices, random).Run(sweeps, () => 0, double.MaxValue, found => best = found);
        return (best, new Kicking(space, prices, random).Run(best, kicks, () => false));
    }
}
