using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

/// <summary>
/// No strategy offers an infeasible schedule or a bound below the optimum, and each does its own job.
/// </summary>
public sealed class StrategyPropertyTests : IDisposable
{
    private readonly SolverProcess native = new();

    public void Dispose() => native.Dispose();

    [Fact]
    public void Prices_certify_a_valid_bound_that_is_mostly_tight()
    {
        var trials = Trials(300, "prices").Select(trial => trial.Run(rounds: 8)).ToList();

        var tight = trials.Count(trial => trial.Search.Knowledge.Bound <= trial.Optimum + 0.01);
        Assert.InRange(tight, 240, 300);
    }

    [Fact]
    public void Negotiation_mostly_finds_the_optimum()
    {
        var trials = Trials(200, "negotiate").Select(trial => trial.Run(rounds: 3)).ToList();

        Assert.InRange(trials.Count(trial => trial.Search.Knowledge.Gain >= trial.Optimum - 1e-4), 185, 200);
    }

    [Fact]
    public void Lns_improves_on_the_fixed_observations_alone()
    {
        var improved = 0;
        foreach (var trial in Trials(40, "lns"))
        {
            var start = ScheduleRules.Gain(trial.Problem, trial.Problem.Fixed);
            var order = new RoundOrder { Id = default, Strategy = "lns", Seed = 1, Budget = default };
            order = order with { CountsWork = true };
            var canImprove = start < trial.Optimum - 1e-6;
            for (var millis = 20; canImprove && millis < 2000 && trial.Search.Knowledge.Gain == start; millis *= 2)
            {
                trial.RunRound(order with { Seed = millis, Budget = TimeSpan.FromMilliseconds(millis) });
            }

            improved += trial.Search.Knowledge.Gain > start || start >= trial.Optimum - 1e-6 ? 1 : 0;
        }

        Assert.InRange(improved, 36, 40);
    }

    [Theory]
    [InlineData("milp")]
    [InlineData("cp-sat")]
    [InlineData("arc-flow")]
    [InlineData("split")]
    public void An_exact_strategy_alone_proves_the_optimum(string strategy) =>
        Assert.All(Trials(120, strategy), trial => trial.Run(rounds: strategy == "split" ? 100 : 3).AssertProved());

    [Theory]
    [InlineData("milp")]
    [InlineData("cp-sat")]
    public void An_exact_strategy_proves_the_optimum_from_a_rough_incumbent(string strategy)
    {
        foreach (var trial in Trials(120, strategy))
        {
            trial.RunRound(
                new RoundOrder { Id = default, Strategy = "prices", Seed = 0, Budget = TimeSpan.FromMinutes(1) });
            trial.Run(rounds: 3).AssertProved();
        }
    }

    [Fact]
    public void The_default_portfolio_proves_the_optimum() =>
        Assert.All(Trials(300), trial => trial.Run(rounds: 60, secondsEach: 2).AssertProved());

    [Theory]
    [InlineData("")]
    [InlineData("split")]
    [InlineData("milp")]
    [InlineData("cp-sat")]
    [InlineData("arc-flow")]
    public void Missions_in_every_mixture_are_proved(string strategy) => Assert.All(Enumerable.Range(0, 90), seed =>
        new StrategyTrial(RandomMissions.Of(seed), native, strategy is "" ? [] : [strategy])
            .Run(rounds: 200, secondsEach: 2).AssertProved());

    [Theory]
    [InlineData(351)]
    [InlineData(1323)]
    [InlineData(2594)]
    [InlineData(3088)]
    public void A_mission_whose_losses_nearly_cancel_its_gain_is_optimal_by_the_result_s_own_tolerance(int seed)
    {
        var instance = ScaledMissions.Of(seed);

        var result = Solver.Solve(instance, new SolveOptions { Threads = 1 });

        Assert.Null(Verdicts.Fault(instance, result, Exhaustive.ExactOptimum(instance)));
        Assert.True(result.IsOptimal);
    }

    [Theory]
    [InlineData("negotiate", 75)]
    [InlineData("order", 75)]
    [InlineData("lns", 70)]
    public void A_heuristic_keeps_the_rules_of_a_mission_and_mostly_finds_its_optimum(string strategy, int least)
    {
        var trials = Enumerable.Range(0, 90).Select(seed =>
            new StrategyTrial(RandomMissions.Of(seed), native, strategy) { WorkLimit = 0.02 }.Run(rounds: 1, 0.02));
        Assert.InRange(trials.Count(trial => trial.Search.Knowledge.Gain >= trial.Optimum - 1e-4), least, 90);
    }

    [Theory]
    [InlineData(Thresholds.Huge)]
    [InlineData(Thresholds.Simplex)]
    [InlineData(Thresholds.Volume)]
    [InlineData(Thresholds.Tours)]
    public void The_code_for_large_instances_proves_tiny_ones(string parameters)
    {
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var instance = seed % 3 == 0 ? RandomMissions.Of(seed / 3) : StrategyTrial.Any(seed);
            string[] strategies = parameters == Thresholds.Huge ? [] : ["split"];
            new StrategyTrial(instance, native, strategies) { Parameters = parameters }
                .Run(rounds: 300, secondsEach: 2).AssertProved();
        }
    }

    private IEnumerable<StrategyTrial> Trials(int count, params string[] strategies) =>
        Enumerable.Range(0, count).Select(seed => new StrategyTrial(StrategyTrial.Any(seed), native, strategies));
}
