using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tests.Strategies;

namespace GeoCape.Solvers.Tests.Engine.Newton;

public sealed class SoftPricesTests
{
    [Fact]
    public void Cooling_ends_at_a_true_bound_that_the_simplex_method_does_not_beat()
    {
        foreach (var space in Spaces())
        {
            var exact = new ChainProgramme(space, new float[space.Timeline.Cells]);
            exact.Solve(new Goal(space.Problem, 0), double.NegativeInfinity, () => false);
            var soft = new SoftPrices(space);
            var cooling = new Cooling(soft, space, Settle(soft, space, 0.1));
            while (!cooling.IsCold)
            {
                cooling.Advance(double.NegativeInfinity, () => false);
            }

            var (rows, leeway) = (SharedPrices.ToRows(space, cooling.Best), 1e-4 * space.Scale);
            Assert.Equal(Certificate.UnroundedBound(space.Problem, rows, [], null, default), cooling.Bound, leeway);
            Assert.Equal(cooling.Floor, cooling.Bound, leeway);
            Assert.InRange(cooling.Bound, 0, exact.Estimate + leeway);
        }
    }

    [Fact]
    public void The_curvature_is_the_slope_of_the_gradient()
    {
        var random = new Random(0);
        foreach (var space in Spaces())
        {
            var soft = new SoftPrices(space);
            var (prices, temperature, _) = Settle(soft, space, 0.3);
            soft.Examine(space, prices, temperature);
            var move = Array.ConvertAll(prices, _ => random.NextDouble() - 0.5);
            var slope = Gradient(1e-5).Zip(Gradient(-1e-5), (above, below) => (above - below) / 2e-5).ToArray();
            soft.Precondition(slope);
            Assert.All(move.Zip(slope), pair => Assert.Equal(pair.First, pair.Second, 0.02));

            double[] Gradient(double length)
            {
                var gradient = new double[prices.Length];
                soft.Evaluate([.. prices.Zip(move, (price, step) => price + (length * step))], gradient);
                return gradient;
            }
        }
    }

    private static Settled Settle(SoftPrices soft, SearchSpace space, double temperature) =>
        soft.Settle(space, new double[soft.Chains.Rows.Count], temperature, double.NegativeInfinity, () => false);

    private static List<SearchSpace> Spaces()
    {
        var spaces = Enumerable.Range(0, 300).Select(seed => SearchSpace.Whole(new Problem(StrategyTrial.Any(seed))))
            .Where(SoftPrices.Suit).ToList();
        Assert.InRange(spaces.Count, 150, 300);
        return spaces;
    }
}
