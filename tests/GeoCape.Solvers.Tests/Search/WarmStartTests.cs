using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Search;

public sealed class WarmStartTests
{
    private static readonly SolveOptions Hardly = new() { WorkLimit = 1e-6, Threads = 1, Strategies = ["lns"] };

    [Theory]
    [InlineData("classic", "fr-targeted-09")]
    [InlineData("tiny-extended", "tiny-setups-1")]
    [InlineData("tiny-mission", "tiny-mission-21")]
    public void A_proof_is_taken_over_whole(string set, string name)
    {
        var instance = InstanceFile.Read(Repository.Benchmark(set, name));
        var proved = Solver.Solve(instance, new SolveOptions { Certify = true, Threads = 1 });
        Assert.NotNull(proved.Proof);

        var again = Solver.SolveFrom(instance, proved, Hardly);

        Assert.Equal((proved.Gain, proved.Bound), (again.Gain, again.Bound));
        Assert.True(ResultChecker.Check(instance, again).IsCertifiedOptimal);
    }

    [Fact]
    public void A_bound_of_tours_is_kept()
    {
        var instance = InstanceFile.Read(Repository.Benchmark("extended", "setups-04"));
        var toured = Solver.Solve(instance, new SolveOptions { WorkLimit = 2, Threads = 1, Strategies = ["tours"] });
        Assert.NotNull(toured.Proof.Nodes[0].Tours);

        var again = Solver.SolveFrom(instance, toured, Hardly);

        Assert.Equal(toured.Bound, again.Bound);
        Assert.True(ResultChecker.Check(instance, again).IsCertified);
    }

    [Fact]
    public void A_claimed_bound_and_a_proof_that_does_not_fit_count_for_nothing()
    {
        var instance = InstanceFile.Read(Repository.Benchmark("classic", "fr-targeted-09"));
        var proved = Solver.Solve(instance, new SolveOptions { Certify = true, Threads = 1 });
        var cut = proved with { Proof = new Proof([.. proved.Proof.Nodes.SkipLast(1)]) };

        var again = Solver.SolveFrom(instance, cut, Hardly);

        Assert.Equal(proved.Gain, again.Gain);
        Assert.True(again.Bound > proved.Bound);
        Assert.Contains(again.Provenance.Notes, note => note.Contains("lacks a leaf", StringComparison.Ordinal));
    }

    [Fact]
    public void Progress_ends_at_the_result()
    {
        var steps = new List<Improvement>();
        var instance = InstanceFile.Read(Repository.Benchmark("classic", "fr-targeted-09"));

        var result = Solver.SolveFrom(instance, null, new SolveOptions { Threads = 2 }, new Listener(steps.Add));

        Assert.InRange(steps.Count, 2, 2000);
        Assert.Equal((result.Gain, result.Bound), (steps[^1].Gain, steps[^1].Bound));
    }
}
