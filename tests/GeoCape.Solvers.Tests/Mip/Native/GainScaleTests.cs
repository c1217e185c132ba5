using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Tests.Mip.Native;

public sealed class GainScaleTests
{
    /// <summary>What a solver would report for a schedule that it proved best, turned back into gain.</summary>
    [Theory]
    [InlineData(1.0, 0.6)]
    [InlineData(0.25, 3)]
    [InlineData(5000, 0.001)]
    [InlineData(Math.PI, Math.E)]
    [InlineData(100 * Math.PI, Math.E)]
    [InlineData(1e-5 * Math.PI, 0)]
    [InlineData(0, 0)]
    public void A_gain_comes_back_as_a_bound_that_holds_and_closes_the_gap(double valueAtMin, double valueAtMax)
    {
        var rule = new GainRule(2, 9, valueAtMin, valueAtMax);
        var problem = new Problem(
            new Instance { Name = "one", Gain = rule, Scenes = [new Scene { Id = "a", Windows = [new(0, 999)] }] });
        var random = new Random(0);
        double[] pairs = [.. Enumerable.Range(0, 100).Select(_ => rule.ValueAt(random.Next(2, 10)))];
        var gain = pairs.Sum();

        Assert.All(Enum.GetValues<NativeEngine>(), engine =>
        {
            var scale = new GainScale(problem, engine);
            var objective = pairs.Sum(scale.ToUnits);

            // HiGHS is believed to a billionth of the largest value, which closes no gap where that is thousands.
            var slack = Math.Max(Tolerance.At(1) / 2, engine == NativeEngine.Highs ? 2e-9 * valueAtMin : 0);
            Assert.InRange(scale.ToBound(objective), gain * (1 - 1e-14), gain + slack);
            Assert.True(scale.Cutoff(gain) < objective);
            Assert.True(engine != NativeEngine.CpSat || double.IsInteger(objective));
        });
    }
}
