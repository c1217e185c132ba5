using GeoCape.Core.Formats;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tree;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Tree;

public sealed class SensitivityTests
{
    [Theory]
    [InlineData("coedi-targeted-09")]
    [InlineData("fr-targeted-09")]
    public void The_firmest_spans_lower_both_sides_far_more_than_the_looser_half(string name)
    {
        var space = SearchSpace.Whole(new Problem(InstanceFile.Read(Repository.Benchmark("classic", name))));
        var dual = new RowDual(space);
        var (solver, root) = (new SmoothedSolver(dual, () => false), new SmoothedPrices(new double[dual.Size], 0, 0));
        Array.ForEach([81, 27, 9, 3, 1], times => root = Solve(space, times * dual.Warm));

        dual.Centre(space, root.Prices, root.Temperature, caution: 1);
        var spans = new Sensitivity(dual).Rank(space).ToList();
        var loose = spans.Skip(spans.Count / 2).Where((_, rank) => rank % 10 == 0);
        Assert.InRange(spans.Take(10).Average(Drop) / loose.Average(Drop), 2, double.MaxValue);

        double Drop(Decision span) => root.Bound
            - new[] { span, span.Opposite() }.Max(side => Solve(Restriction.Apply(space, side), dual.Warm).Bound);

        SmoothedPrices Solve(SearchSpace part, double temperature) => solver.Minimise(part, root.Prices, temperature);
    }
}
