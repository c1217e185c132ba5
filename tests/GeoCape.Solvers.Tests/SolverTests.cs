using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests;

public sealed class SolverTests
{
    [Theory]
    [InlineData("tiny", 15)]
    [InlineData("tiny-extended", 15)]
    [InlineData("tiny-valued", 15)]
    [InlineData("classic", 44)]
    public void A_benchmark_set_is_proved_at_its_reference_optima(string set, int count)
    {
        var files = Directory.GetFiles(Repository.Benchmark(set));
        Assert.Equal(count, files.Length);
        foreach (var instance in files.Select(InstanceFile.Read))
        {
            var result = Solver.Solve(instance, new SolveOptions { TimeLimit = TimeSpan.FromMinutes(5), Threads = 2 });

            Assert.Equal(StopReason.Optimal, result.StopReason);
            Assert.Equal(Repository.ReferenceGain(instance.Name), result.Bound, 1e-6);
            Assert.Equal(result.Gain, Exhaustive.GainOf(instance, result.Observations).Value, 1e-6);
        }
    }

    [Fact]
    public void A_cancelled_solve_returns_what_it_has()
    {
        var instance = InstanceFile.Read(Repository.Benchmark("large", "mixed-80-09"));

        var result = Solver.Solve(instance, cancellation: new CancellationToken(canceled: true));

        Assert.Equal(StopReason.Stopped, result.StopReason);
        Assert.True(result.Bound >= Repository.ReferenceGain(instance.Name));
    }

    [Fact]
    public void An_unknown_strategy_is_bad_input()
    {
        var options = new SolveOptions { Strategies = ["price"] };

        var fault = Assert.Throws<BadInputException>(() => Solver.Solve(RandomInstances.Plain(0), options));

        Assert.Contains("'price'", fault.Message, StringComparison.Ordinal);
    }
}
