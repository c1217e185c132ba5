using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Tuning;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Search;

public sealed class WorkLimitTests
{
    [Theory]
    [InlineData("extended", "setups-08", "")]
    [InlineData("extended", "durations-08", "")]
    [InlineData("large", "mixed-280-06", "")]
    [InlineData("classic", "fr-targeted-09", "cp-sat")]
    public void One_seed_gives_one_result_however_the_clock_runs(string set, string name, string strategy)
    {
        var instance = InstanceFile.Read(Repository.Benchmark(set, name));
        var options = new SolveOptions
        {
            WorkLimit = 0.6,
            Threads = 1,
            Seed = 7,
            TimeLimit = TimeSpan.FromHours(1),
            Strategies = strategy is "" ? [] : [strategy],
        };

        var quick = Solver.Solve(instance, options);
        var slowed = Solver.SolveFrom(instance, null, options, new Listener(_ => Thread.Sleep(30)));

        Assert.Equal(StopReason.Time, quick.StopReason);
        Assert.Equal((quick.Gain, quick.Bound), (slowed.Gain, slowed.Bound));
        Assert.Equal(quick.Observations, slowed.Observations);
    }

    [Fact]
    public void A_restored_search_remembers_its_work()
    {
        var problem = new Problem(InstanceFile.Read(Repository.Benchmark("extended", "durations-08")));
        var options = new SolveOptions { WorkLimit = 0.05 };
        var search = new InstanceSearch(problem, options);
        new LocalWorkers(problem, search).Run(1, default);

        Assert.Equal(StopReason.Time, new InstanceSearch(problem, options, search.Snapshot()).Verdict);
        Assert.Null(new InstanceSearch(problem, options with { WorkLimit = 1 }, search.Snapshot()).Verdict);
    }

    [Theory]
    [InlineData("Nothing:1", "unknown parameter 'Nothing'")]
    [InlineData("Trials:many", "Trials cannot be 'many'")]
    [InlineData("Trials:4+Cooling:-1", "Cooling cannot be '-1'")]
    public void A_bad_parameter_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => ParameterText.Parse(text)).Message);

    [Fact]
    public void Parameters_change_only_what_they_name() => Assert.Equal(
        Parameters.Default with { Trials = 4, Smoothing = false }, ParameterText.Parse("trials:4+Smoothing:false"));
}
