using GeoCape.Core.Formats;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Strategies.Split.Soft;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies.Split;

public sealed class FirmnessTests
{
    [Theory]
    [InlineData("coedi-targeted-09")]
    [InlineData("fr-targeted-09")]
    public void The_firmest_spans_lower_both_sides_far_more_than_the_looser_half(string name)
    {
        var space = SearchSpace.Whole(new Problem(InstanceFile.Read(Repository.Benchmark("classic", name))));
        var soft = new SoftPrices(space);
        var root = new Settled(new double[soft.Chains.Rows.Count], 0, 0);
        Array.ForEach([81, 27, 9, 3, 1], times => root = Settle(space, times * soft.Warm));

        var spans = new Firmness(soft).Rank(space, root.Prices, root.Temperature).ToList();
        var loose = spans.Skip(spans.Count / 2).Where((_, rank) => rank % 10 == 0);
        Assert.InRange(spans.Take(10).Average(Drop) / loose.Average(Drop), 2, double.MaxValue);

        double Drop(Decision span) => root.Bound
            - new[] { span, span.Opposite() }.Max(side => Settle(Restriction.Apply(space, side), soft.Warm).Bound);

        Settled Settle(SearchSpace part, double temperature) =>
            soft.Settle(part, root.Prices, temperature, double.NegativeInfinity, () => false);
    }
}
