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
    public void Sampled_passes_and_ejection_chains_give_feasible_schedules_and_the_chains_never_a_worse_one()
    {
        var (tried, optimal) = (0, 0);
        foreach (var instance in Enumerable.Range(0, 300).Select(StrategyTrial.Any)
            .Concat(Enumerable.Range(0, 90).Select(seed => RandomMissions.Of(seed))))
        {
            var space = SearchSpace.Whole(new Problem(instance));
            if (space.Tracks.Length > 0 && !Traits.Of(space.Problem, Parameters.Default).IsPacking)
            {
                var (negotiated, polished) = Run(space, passes: 200, ejections: 20);
                var (before, after) = (Gain(negotiated), Gain(polished));
                Assert.True(after >= before - 1e-9, instance.Name);
                (tried, optimal) = (tried + 1, optimal + (after > Exhaustive.Optimum(instance) - 1e-6 ? 1 : 0));
            }

            double Gain(Placement[] schedule) =>
                Assert.NotNull(Exhaustive.GainOf(instance, schedule.Select(space.Problem.ToObservation)));
        }

        Assert.InRange(tried, 100, 390);
        Assert.InRange(optimal, 0.8 * tried, tried);
    }

    [Fact]
    public void Ejection_chains_improve_a_hasty_schedule_of_a_large_day()
    {
        var problem = new Problem(InstanceFile.Read(Repository.Benchmark("large", "mixed-80-06")));
        var (negotiated, polished) = Run(SearchSpace.Whole(problem), passes: 20, ejections: 300);
        Assert.Null(ScheduleRules.FindFault(problem, polished));
        Assert.True(ScheduleRules.Gain(problem, polished) > ScheduleRules.Gain(problem, negotiated));
        Assert.InRange(ScheduleRules.Gain(problem, polished) / Repository.ReferenceGain("mixed-80-06"), 0.99, 1.001);
    }

    private static (Placement[] Negotiated, Placement[] Polished) Run(SearchSpace space, int passes, int ejections)
    {
        var (random, best) = (new Random(0), space.Pins);
        var warmUp = new Negotiation(space, new float[space.Timeline.Cells], PenaltySchedule.WarmUp, random);
        _ = warmUp.Run(200).Last();
        var prices = new VolumeAlgorithm(space, warmUp.Prices, Pace.Quick).Run(300, double.MinValue, () => false).Best;
        new Negotiator(space, prices, PenaltySchedule.Slow, random) { IsSampled = true }
            .Run(passes, () => 0, double.MinValue, double.MaxValue, found => best = found);
        return (best, new EjectionChains(space, prices, random).Run(best, ejections, () => false));
    }
}
