using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Beam;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Engine.Beam;

public sealed class BeamTests
{
    [Fact]
    public void A_wide_beam_builds_only_feasible_schedules_and_nearly_always_the_optimum()
    {
        var (tried, optimal) = (0, 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var instance = StrategyTrial.Mixed(seed);
            var problem = new Problem(instance);
            var space = SearchSpace.Whole(problem);
            if (!BeamTables.Suit(space))
            {
                continue;
            }

            var prices = new PriceSearch(space, new float[space.Timeline.Cells], Pace.Quick).Run(200, 0, () => false);
            var beam = new BeamSearch(new BeamTables(new PricedSpace(space, prices.Best)));
            var schedule = beam.Run(500, floor: -1, noise: 0, new Random(seed), () => false);

            var gain = Exhaustive.GainOf(instance, schedule.Select(problem.ToObservation));
            Assert.True(gain is not null, $"{instance.Name}: infeasible");
            tried++;
            optimal += gain >= Exhaustive.Optimum(instance) - 1e-4 ? 1 : 0;
        }

        Assert.True(tried > 200 && optimal >= 0.98 * tried, $"{optimal} of {tried} optimal");
    }
}
