using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

public sealed class NewtonTests
{
    [Fact]
    public void Its_bounds_are_valid_and_it_mostly_proves_a_small_optimum_alone()
    {
        using var native = new SolverProcess();
        var trials = Enumerable.Range(0, 200)
            .Select(seed => new StrategyTrial(StrategyTrial.Any(seed), native, "newton").Run(rounds: 2)).ToList();
        Assert.InRange(trials.Count(trial => trial.Search.Verdict == StopReason.Optimal), 120, 200);
    }

    [Fact]
    public void The_prices_alone_certify_a_large_day_on_which_the_volume_algorithm_jams()
    {
        var instance = InstanceFile.Read(Repository.Benchmark("large", "mixed-80-03"));
        var options = new SolveOptions { Strategies = ["newton"], TimeLimit = TimeSpan.FromMinutes(10), Threads = 1 };
        var result = Solver.Solve(instance, options);
        Assert.True(ResultChecker.Check(instance, result).IsCertifiedOptimal);
        Assert.Null(result.Proof);
        Assert.Equal(Repository.ReferenceGain("mixed-80-03"), result.Gain, 1e-6);
    }
}
