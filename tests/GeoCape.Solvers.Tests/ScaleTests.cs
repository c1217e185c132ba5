using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests;

/// <summary>Numbers far from 1 change neither the optimum nor what may be called one.</summary>
public sealed class ScaleTests
{
    private static readonly SolveOptions Patient = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 2 };

    [Theory]
    [InlineData("fixed-and-heavy", 10.8)]
    [InlineData("fixed-and-heavy-fault", 8.8)]
    [InlineData("one-heavy-scene", 11.8)]
    [InlineData("small-gains", 1.16e-7)]
    [InlineData("urgent-scene", 11143.2667)]
    public void A_case_that_had_a_false_proof_gives_its_optimum(string name, double optimum)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var result = Solver.Solve(InstanceFile.Read(Case(name)), Patient with { Seed = seed });

            Assert.Equal(StopReason.Optimal, result.StopReason);
            Assert.Equal(optimum, result.Gain, 1e-8 * optimum);
        }
    }

    [Fact]
    public void A_huge_price_proves_no_less_than_the_optimum() => Assert.True(
        ResultChecker.Check(InstanceFile.Read(Case("huge-price")), ResultFile.Read(Case("huge-price.result")))
            .CertifiedBound >= 1);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    [InlineData(1.4142135623730951)]
    public void Multiplying_every_value_multiplies_the_optimum(double factor)
    {
        foreach (var day in Directory.GetFiles(Repository.Benchmark("classic"), "*-09.json").Select(InstanceFile.Read))
        {
            var result = Solver.Solve(Weighted(day, _ => factor), Patient);

            Assert.Equal(StopReason.Optimal, result.StopReason);
            Assert.Equal(Repository.ReferenceGain(day.Name), result.Gain / factor, 1e-6);
        }
    }

    [Fact]
    public void One_heavy_scene_does_not_drown_the_others()
    {
        var day = InstanceFile.Read(Repository.Benchmark("classic", "coedi-survey-03"));
        var (heavy, heavier) = (Solve(1e4), Solve(1e6));

        // Either weight gives the scene all that it wants, so the others get the same.
        var alone = Solver.Solve(day with { Scenes = [day.Scenes[0]] }, Patient).Gain;
        Assert.True(alone > 0 && heavy.IsOptimal && heavier.IsOptimal);
        Assert.Equal(heavy.Gain - (1e4 * alone), heavier.Gain - (1e6 * alone), 1e-5);

        SolveResult Solve(double weight) => Solver.Solve(Weighted(day, index => index == 0 ? weight : 1), Patient);
    }

    [Theory]
    [InlineData("", 600)]
    [InlineData("prices", 150)]
    [InlineData("negotiate", 40)]
    [InlineData("lns", 20)]
    [InlineData("split", 300)]
    [InlineData("milp", 60)]
    [InlineData("cp-sat", 40)]
    [InlineData("arc-flow", 40)]
    [InlineData("interval", 15)]
    [InlineData("time-indexed", 15)]
    [InlineData("disjunctive", 15)]
    [InlineData("energetic", 15)]
    public void No_strategy_claims_anything_false_at_any_scale(string strategy, int count)
    {
        using var native = new Solvers.Mip.Native.SolverProcess();
        var provesAll = strategy is "" or "split";
        for (var seed = 0; seed < count; seed++)
        {
            var instance = RandomInstances.Scaled(seed);
            var trial = new Strategies.StrategyTrial(instance, native, strategy is "" ? [] : [strategy]);

            var result = trial.Run(provesAll ? 200 : 2, provesAll ? 2 : 0.2).Search.ToResult("");

            Assert.Equal((seed, null), (seed, Verdicts.Fault(instance, result, Exhaustive.ExactOptimum(instance))));
            Assert.True(result.IsOptimal || !provesAll, $"seed {seed} is open");
        }
    }

    [Fact]
    public void No_prices_make_the_checker_prove_less_than_the_optimum()
    {
        var random = new Random(0);
        for (var seed = 0; seed < 600; seed++)
        {
            var instance = RandomInstances.Scaled(seed);
            var claim = new SolveResult { StopReason = default, Gain = 0, Bound = 0, Seconds = 0, Observations = [] };
            for (var draw = 0; draw < 10; draw++)
            {
                var report =
                    ResultChecker.Check(instance, claim with { Prices = RandomInstances.AbsurdPrices(random, 12) });

                Assert.False(
                    Verdicts.IsBelow(report.CertifiedBound.Value, Exhaustive.ExactOptimum(instance)), $"{seed}");
            }
        }
    }

    internal static string Case(string name) =>
        Repository.PathOf("tests", "GeoCape.Solvers.Tests", "Cases", name + ".json");

    private static Instance Weighted(Instance day, Func<int, double> weight) => day with
    {
        Scenes = [.. day.Scenes.Select((scene, index) =>
            RandomInstances.Times(scene with { Gain = scene.Gain ?? day.Gain }, weight(index)))],
    };
}
