using System.Text;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Checking;

public sealed class ResultCheckerTests
{
    /// <summary>
    /// Both scenes can only pair slots 0 and 2. The bay earns 2 there, and so prices of 1 + 1 prove 2.
    /// </summary>
    private static readonly Instance Contest = new()
    {
        Name = "contest",
        Start = new(2026, 5, 12, 10, 0, 0, TimeSpan.Zero),
        SlotSeconds = 60,
        Scenes =
        [
            new() { Id = "bay", Windows = [new(0, 2), new(9, 9)], Gain = new(2, 2, 2, 2) },
            new() { Id = "reef", Windows = [new(0, 2)], Gain = new(2, 2, 1, 1) },
        ],
    };

    private const string Proved = """
        {'status': 'optimal', 'gain': 2, 'bound': 2, 'gap': 0, 'prices': [1, 0, 1],
         'observations': [{'scene': 'bay', 'slot': 0}, {'scene': 'bay', 'slot': 2, 'time': '2026-05-12T10:02:00Z'}]}
        """;

    [Theory]
    [InlineData("[1, 0, 1]", 2)]
    [InlineData("[1.4, 0.3, 1]", 2)]
    [InlineData("[0.25]", 2)]
    [InlineData("[1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5]", 7)]
    [InlineData("null", 3)]
    public void The_certified_bound_comes_from_the_prices_alone_and_rounds_down_to_the_step(string prices, double bound)
    {
        var report = Check(Proved.Replace("[1, 0, 1]", prices));

        Assert.Empty(report.Faults);
        Assert.Equal(
            (2, bound, bound == 2), (report.Gain.Value, report.CertifiedBound.Value, report.IsCertifiedOptimal));
    }

    [Theory]
    [InlineData("'gain': 2, 'bound': 2", "'gain': 3, 'bound': 3", "claims a gain of 3, but its schedule earns 2")]
    [InlineData("'bound': 2", "'bound': 1.9", "its bound 1.9 is below the 2")]
    [InlineData("'bound': 2, 'gap': 0", "'bound': 2.00001", "it says optimal, but its bound 2.00001 is above")]
    [InlineData("'gap': 0", "'gap': 0.1", "claims a gap of 0.1")]
    [InlineData("'optimal'", "'best'", "its status 'best'")]
    [InlineData("[1, 0, 1]", "[1, -1, 1]", "the price of slot 1 is negative")]
    [InlineData("[1, 0, 1]", "[1e308, 1e308]", "too large")]
    [InlineData("10:02", "10:03", "it has slot 2 at 2026-05-12T10:03:00Z")]
    [InlineData("'slot': 0}", "'slot': 1}", "within the minimum separation")]
    [InlineData("'slot': 0}", "'slot': -2}", "outside the scene's windows")]
    [InlineData("'slot': 0}", "'slot': 2147483647}", "outside the scene's windows")]
    [InlineData("'slot': 0}", "'slot': 0, 'mode': 'full'}", "unknown mode 'full'")]
    [InlineData("'bay', 'slot': 0", "'bya', 'slot': 0", "unknown scene 'bya'")]
    [InlineData("'slot': 0}", "'slot': 0}, {'scene': 'reef', 'slot': 0}", "overlaps")]
    [InlineData("'slot': 0}", "'slot': 0}, {'scene': 'bay', 'slot': 9}", "'bay' at slot 9 is isolated")]
    public void A_tampered_result_fails_for_that_one_reason(string honest, string tampered, string fault) =>
        Assert.Contains(fault, Assert.Single(Check(Proved.Replace(honest, tampered)).Faults));

    [Fact]
    public void Feasibility_gain_and_bound_agree_with_the_rules_applied_literally()
    {
        var (feasible, infeasible) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var (instance, random) = (RandomInstances.Extended(seed, 3, 12), new Random(seed));
            var (optimum, schedule) = (Exhaustive.Optimum(instance), instance.Fixed.ToList());
            for (var trial = 0; trial < 30; trial++)
            {
                var scene = instance.Scenes[random.Next(instance.Scenes.Count)];
                var mode = scene.Modes.Count > 0 ? scene.Modes[random.Next(scene.Modes.Count)].Id : null;
                var dropped = random.Next(4 * schedule.Count);
                List<Observation> changed =
                    [.. schedule.Where((_, index) => index != dropped), new(scene.Id, random.Next(12), mode)];
                double[] prices = [.. Enumerable.Range(0, random.Next(16)).Select(_ => random.NextDouble() / 2)];

                var report =
                    ResultChecker.Check(instance, ClaimedResult.Of(instance, changed) with { Prices = prices });

                var gain = Exhaustive.GainOf(instance, changed);
                Assert.Equal(gain ?? -1, report.Gain ?? -1, 1e-9);
                Assert.True(report.CertifiedBound >= optimum - 1e-9, $"seed {seed}");
                (schedule, feasible, infeasible) =
                    gain is null ? (schedule, feasible, infeasible + 1) : (changed, feasible + 1, infeasible);
            }
        }

        Assert.True(feasible > 300 && infeasible > 300, $"{feasible} feasible, {infeasible} infeasible");
    }

    private static CheckReport Check(string json) => ResultChecker.Check(
        new Problem(Contest), ResultJsonReader.Read(Encoding.UTF8.GetBytes(json.Replace('\'', '"')), "result.json"));
}
