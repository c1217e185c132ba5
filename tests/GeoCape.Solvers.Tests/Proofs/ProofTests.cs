using System.Text;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Proofs;

/// <summary>Both checkers accept what the search proves, and neither can be talked below the optimum.</summary>
public sealed class ProofTests
{
    private static readonly SolveOptions Certifying =
        new() { Certify = true, Threads = 1, TimeLimit = TimeSpan.FromMinutes(5) };

    /// <summary>Small instances whose prices alone do not prove them.</summary>
    private static readonly Lazy<(Instance Instance, SolveResult Result)[]> WithTrees = new(() =>
    [
        .. Enumerable.Range(0, 3000)
            .Select(seed => seed % 3 == 0 ? RandomInstances.Scaled(seed) : RandomInstances.Valued(seed))
            .Select(instance => (instance, Result: Solver.Solve(instance, Certifying)))
            .Where(solved => solved.Result.Proof?.Nodes.Count > 1).Take(40),
    ]);

    [Theory]
    [InlineData("tiny", "*")]
    [InlineData("tiny-extended", "*")]
    [InlineData("tiny-valued", "*")]
    [InlineData("classic", "coedi-*")]
    public void A_benchmark_set_is_certified_by_both_checkers(string set, string names)
    {
        var solved = Directory.GetFiles(Repository.Benchmark(set), names).Select(InstanceFile.Read)
            .Select(instance => (Instance: instance, Result: Saved(instance, Solver.Solve(instance, Certifying))))
                .ToList();

        Assert.All(solved.Zip(SecondChecker.Run(solved)), both =>
        {
            var ((instance, result), second) = both;
            var report = ResultChecker.Check(instance, result);
            Assert.True(report is { IsValid: true, IsCertified: true, IsCertifiedOptimal: true }, instance.Name);
            Assert.True(second.IsCertified, instance.Name);
            Assert.Equal(Repository.ReferenceGain(instance.Name), second.Bound.Value, 2e-6);
        });
    }

    [Fact]
    public void The_checkers_agree_on_trees_with_every_kind_of_rule()
    {
        Assert.Equal(40, WithTrees.Value.Length);
        Assert.All(WithTrees.Value.Zip(SecondChecker.Run(WithTrees.Value)), both =>
        {
            var ((instance, result), second) = both;
            var report = ResultChecker.Check(instance, Saved(instance, result));
            Assert.Null(Verdicts.Fault(instance, result, Exhaustive.ExactOptimum(instance)));
            Assert.True(report.IsCertified && second.IsCertified, instance.Name);
            Assert.Equal(report.CertifiedBound.Value, second.Bound.Value, 1e-6 * result.Bound);
        });
    }

    [Fact]
    public void No_change_to_a_proof_confirms_a_bound_below_the_optimum()
    {
        var random = new Random(0);
        var changed = WithTrees.Value.SelectMany(solved => Enumerable.Range(0, 14)
            .Select(kind => Tamper(solved.Instance, solved.Result, kind % 7, random))).ToList();

        var refused = 0;
        foreach (var ((instance, result), second) in changed.Zip(SecondChecker.Run(changed)))
        {
            var (report, optimum) = (ResultChecker.Check(instance, result), Exhaustive.ExactOptimum(instance));
            Assert.False(Verdicts.IsBelow(report.CertifiedBound.Value, optimum), instance.Name);
            Assert.False(second.Bound is { } bound && Verdicts.IsBelow(bound, optimum), instance.Name);
            var isFalse = result.Bound < optimum.ToDouble() * (1 - 2e-6);
            Assert.False(isFalse && (report.IsCertified || second.IsCertified), instance.Name);
            refused += report is { IsValid: true, IsCertified: true } ? 0 : 1;
        }

        Assert.InRange(refused, changed.Count / 2, changed.Count);
    }

    [Fact]
    public void An_unfinished_tree_certifies_the_bound_of_its_worst_leaf()
    {
        using var native = new Solvers.Mip.Native.SolverProcess();
        var instance = InstanceFile.Read(ScaleTests.Case("large-tree"));
        var problem = new Core.Rules.Problem(instance);
        var search = new Solvers.Search.InstanceSearch(problem, Certifying with { Strategies = ["split"] });
        var link = new DirectLink(search);
        var unfinished = 0;
        for (var round = 0; round < 60 && unfinished < 3 && search.Verdict is null; round++)
        {
            var order = search.NextRound() with { SplitsOnce = true };
            search.EndRound(order.Id, Solvers.Strategies.RoundRunner.Run(new(problem, order, link, native, default)));

            var result = search.ToResult("");
            Assert.True(ResultChecker.Check(instance, result).IsCertified);
            if (result is { IsOptimal: false, Proof.Nodes.Count: > 1 })
            {
                var worst = ProofChecker.Leaves(problem, result.Proof)
                    .Max(part => ProofChecker.Bound(problem, part.Leaf, part.Path));
                Assert.Equal(problem.Step.RoundDown(worst), result.Bound, 1e-9);
                unfinished++;
            }
        }

        Assert.InRange(unfinished, 1, 3);
    }

    [Fact]
    public void A_deep_tree_is_checked_and_one_past_the_limit_is_refused()
    {
        var instance = InstanceFile.Read(Repository.Benchmark("tiny-valued", "tiny-valued-01"));
        var result = Solver.Solve(instance, Certifying);

        Assert.True(ResultChecker.Check(instance, Saved(instance, result with { Proof = Comb(1000) })).IsValid);
        Assert.Contains("limit", ResultChecker.Check(instance, result with { Proof = Comb(400_000) }).Faults.Single());

        Proof Comb(int depth) => new(
        [
            .. Enumerable.Repeat(new ProofNode { Split = new(instance.Scenes[0].Id, 0), Last = 0 }, depth),
            .. Enumerable.Repeat(new ProofNode { Prices = [[]] }, depth + 1),
        ]);
    }

    [Theory]
    [InlineData("\"by induction\"", false)]
    [InlineData("""{"format": "geocape-proof/99", "nodes": 3}""", false)]
    [InlineData("""{"format": "geocape-proof/1", "nodes": [{"scene": "a"}]}""", true)]
    public void Only_a_proof_in_our_format_is_read(string proof, bool isRefused)
    {
        var file = Encoding.UTF8.GetBytes($$"""{"proof": {{proof}}, "observations": [], "gain": 0, "bound": 1}""");

        Assert.Equal(isRefused, Record.Exception(() => ResultFile.Parse(file, "a.json")) is BadInputException);
    }

    private static SolveResult Saved(Instance instance, SolveResult result) =>
        ResultFile.Parse(Encoding.UTF8.GetBytes(ResultFile.ToJson(instance, result)), "saved");

    private static (Instance Instance, SolveResult Result) Tamper(
        Instance instance, SolveResult result, int kind, Random random)
    {
        var nodes = result.Proof.Nodes.ToList();
        var (leaf, split) = (Any(node => node.Prices is not null), Any(node => node.Prices is null));
        switch (kind)
        {
            case 0:
                nodes.RemoveAt(leaf);
                break;
            case 1:
                var (moved, by) = (nodes[split], random.Next(1, 4));
                nodes[split] =
                    moved with { Split = moved.Split with { Slot = moved.Split.Slot + by }, Last = moved.Last + by };
                break;
            case 2:
                nodes[leaf] =
                    new() { Prices = [.. nodes[leaf].Prices.Select(_ => RandomInstances.AbsurdPrices(random, 12))] };
                break;
            case 3:
                nodes = [nodes[leaf]];
                break;
            case 4:
                var gain = Exhaustive.GainOf(instance, instance.Fixed).Value;
                result = result with { Observations = instance.Fixed, Gain = gain, Bound = gain };
                break;
            case 5:
                instance = instance with
                {
                    Blocked = [],
                    Earliest = 0,
                    Scenes = [.. instance.Scenes.Select(scene => scene with { Windows = [new(0, 11)] })],
                };
                break;
            default:
                nodes.Add(nodes[leaf]);
                break;
        }

        return (instance, result with { Proof = new Proof(nodes) });

        int Any(Func<ProofNode, bool> fits) =>
            nodes.Index().Where(node => fits(node.Item)).MinBy(_ => random.Next()).Index;
    }

    private sealed class DirectLink(Solvers.Search.InstanceSearch search) : Rounds.IRoundLink
    {
        public Rounds.Knowledge Knowledge => search.Knowledge;

        public void Offer(Rounds.Offer offer) => search.Accept("split", offer);
    }
}
