using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Mip;

public sealed class FaultySolverTests
{
    [Theory]
    [InlineData("cp-sat")]
    [InlineData("arc-flow")]
    public void Infeasible_proves_nothing_of_a_model_that_holds_the_incumbent(string strategy)
    {
        var problem = new Problem(InstanceFile.Read(Repository.Benchmark("classic", "coedi-targeted-01")));
        var search = new InstanceSearch(problem, new SolveOptions { Strategies = [strategy] });
        var order = search.NextRound() with { Budget = TimeSpan.FromMinutes(10) };

        var outcome = RoundRunner.Run(new Round(problem, order, new Link(search), new AlwaysInfeasible(), default));

        Assert.Equal(RoundEnd.Crashed, outcome.End);
        Assert.True(search.Knowledge.Bound >= Repository.ReferenceGain("coedi-targeted-01") - 1e-6);
    }

    [Fact]
    public void HiGHS_gives_no_bound_before_its_verdict_of_infeasible_has_been_confirmed()
    {
        // No choice halves all three sums, which only branching finds out.
        var (model, random, bounds) = (new LinearModel(), new Random(1), new List<double>());
        var items = Enumerable.Range(0, 14).Select(_ => model.AddBinary(random.Next(1, 100))).ToList();
        for (var row = 0; row < 3; row++)
        {
            var weights = items.ConvertAll(_ => random.Next(1, 100));
            items.ForEach(item => model.AddTerm(item, weights[item]));
            model.EndRow(weights.Sum() / 2, weights.Sum() / 2);
        }

        using var native = new SolverProcess();
        var request = new NativeRequest(NativeEngine.Highs, model, TimeSpan.FromMinutes(5), 0) { OnBound = bounds.Add };

        Assert.Equal(NativeEnd.Infeasible, native.Solve(request, default));
        Assert.Empty(bounds);
    }

    private sealed class AlwaysInfeasible : INativeSolver
    {
        public NativeEnd Solve(NativeRequest request, CancellationToken cancellation) => NativeEnd.Infeasible;
    }

    private sealed class Link(InstanceSearch search) : IRoundLink
    {
        public Knowledge Knowledge => search.Knowledge;

        public void Offer(Offer offer) => search.Accept("test", offer);
    }
}
