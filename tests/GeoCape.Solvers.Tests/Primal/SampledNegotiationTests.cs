using GeoCape.Core.Formats;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Solvers.Tuning;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Primal;

public sealed class SampledNegotiationTests
{
    [Fact]
    public void Sampled_passes_give_feasible_schedules_that_are_mostly_optimal()
    {
        var (tried, optimal) = (0, 0);
        foreach (var instance in Enumerable.Range(0, 300).Select(StrategyTrial.Any)
            .Concat(Enumerable.Range(0, 90).Select(seed => RandomMissions.Of(seed))))
        {
            var space = SearchSpace.Whole(new Problem(instance));
            if (space.Tracks.Length > 0 && !Traits.Of(space.Problem, Parameters.Default).IsPacking)
            {
                var schedule = Run(space, passes: 200).Select(space.Problem.ToObservation);
                var gain = Assert.NotNull(Exhaustive.GainOf(instance, schedule));
                (tried, optimal) = (tried + 1, optimal + (gain > Exhaustive.Optimum(instance) - 1e-6 ? 1 : 0));
            }
        }

        Assert.InRange(tried, 100, 390);
        Assert.InRange(optimal, 0.8 * tried, tried);
    }

    [Fact]
    public void They_come_near_the_optimum_of_a_large_day()
    {
        var problem = new Problem(InstanceFile.Read(Repository.Benchmark("large", "mixed-80-06")));

        var schedule = Run(SearchSpace.Whole(problem), passes: 1000);

        Assert.Null(ScheduleRules.FindFault(problem, schedule));
        Assert.InRange(ScheduleRules.Gain(problem, schedule) / Repository.ReferenceGain("mixed-80-06"), 0.99, 1.001);
    }

    private static Placement[] Run(SearchSpace space, int passes)
    {
        var (random, best) = (new Random(0), space.Pins);
        var warmUp = new Negotiation(space, new float[space.Timeline.Cells], PenaltySchedule.WarmUp, random);
        _ = warmUp.Run(200).Last();
        var prices = new VolumeAlgorithm(space, warmUp.Prices, Pace.Quick).Run(300, double.MinValue, () => false).Best;
        new Negotiator(space, prices, PenaltySchedule.Slow, random) { IsSampled = true }
            .Run(passes, () => 0, double.MinValue, double.MaxValue, found => best = found);
        return best;
    }
}
