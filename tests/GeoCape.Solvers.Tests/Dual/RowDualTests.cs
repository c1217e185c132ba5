using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Dual.Columns;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Dual;

public sealed class RowDualTests
{
    [Fact]
    public void Cooling_ends_at_a_true_bound_that_the_simplex_method_does_not_beat()
    {
        foreach (var space in Spaces())
        {
            var exact = new ColumnGeneration(space, new float[space.Timeline.Cells]);
            exact.Solve(new Goal(space.Problem, 0), double.NegativeInfinity, () => false);
            var dual = new RowDual(space);
            var solver = new SmoothedSolver(dual, () => false);
            var first = space.Problem.IsMission ? Scales.Largest(space.Problem) / space.Scale : 0.1;
            var cooled =
                new Continuation(solver, space, solver.Minimise(space, new double[dual.Size], first)).CoolTo(1e-8);

            var leeway = 1e-4 * space.Scale;
            var checkedBound = PricedPart.Checked(space.Problem, [], dual.ToLeaf(space, cooled.Best, 0)).Bound;
            if (space.Problem.IsMission)
            {
                // The checker keeps a scene's setup to itself on each instrument, where the search may relax it.
                Assert.InRange(checkedBound, double.MinValue, cooled.Bound + leeway);
            }
            else
            {
                Assert.Equal(checkedBound, cooled.Bound, leeway);
            }

            Assert.Equal(cooled.Floor, cooled.Bound, leeway);
            Assert.InRange(cooled.Bound, double.MinValue, exact.Estimate + leeway);
        }
    }

    [Fact]
    public void The_Hessian_is_the_slope_of_the_gradient()
    {
        // A tail on one instrument may overlap a start on another, and the Hessian leaves that covariance out.
        var random = new Random(0);
        foreach (var space in Spaces().Where(space => space.Timeline is not { Instruments: > 1, HasSetups: true }))
        {
            var dual = new RowDual(space);
            var (prices, temperature, _) =
                new SmoothedSolver(dual, () => false).Minimise(space, new double[dual.Size], 0.3);
            dual.Centre(space, prices, temperature, caution: space.Problem.IsMission ? 100 : 1);
            dual.Prepare(new double[dual.Size]);
            var move = Array.ConvertAll(prices, _ => random.NextDouble() - 0.5);
            var slope = Gradient(1e-5).Zip(Gradient(-1e-5), (above, below) => (above - below) / 2e-5).ToArray();
            dual.Precondition(slope);
            Assert.All(move.Zip(slope), pair => Assert.Equal(pair.First, pair.Second, 0.02));

            double[] Gradient(double length)
            {
                var gradient = new double[prices.Length];
                dual.Evaluate([.. prices.Zip(move, (price, step) => price + (length * step))], gradient);
                return gradient;
            }
        }
    }

    private static List<SearchSpace> Spaces()
    {
        var instances = Enumerable.Range(0, 300).Select(StrategyTrial.Any)
            .Concat(Enumerable.Range(0, 150).Select(seed => RandomMissions.Of(seed)));
        var spaces =
            instances.Select(instance => SearchSpace.Whole(new Problem(instance))).Where(RowDual.Suits).ToList();
        Assert.InRange(spaces.Count(space => !space.Problem.IsMission), 150, 300);
        Assert.InRange(spaces.Count(space => space.Limits is not []), 30, 150);
        return spaces;
    }
}
