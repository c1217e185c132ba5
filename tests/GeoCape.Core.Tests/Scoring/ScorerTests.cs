using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Core.Scoring;
using GeoCape.Core.Tests.Chains;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Scoring;

public sealed class ScorerTests
{
    private static readonly Scene Bay = new() { Id = "bay", Lat = 0, Lon = 0, Windows = [new(0, 20)] };

    private static readonly Instance Forecast = new()
    {
        Name = "day",
        Start = new(2026, 3, 20, 8, 0, 0, TimeSpan.Zero),
        SlotSeconds = 3600,
        Gain = new(2, 4, 1, 0.8),
        Scenes = [Bay],
    };

    private static readonly SolveResult Plan =
        ValuedDays.Plan(Forecast, [.. Enumerable.Range(0, 7).Select(n => new Observation("bay", 2 * n))]).Result;

    [Fact]
    public void A_plan_earns_the_best_gain_of_any_subset_that_the_day_allows()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (forecast, random) = (new Problem(ValuedDays.Draw(seed, slots: 14)), new Random(seed));
            var schedule = ValuedDays.Starts(forecast).OrderBy(_ => random.Next()).Aggregate(
                forecast.Fixed,
                (some, next) => ScheduleRules.FindFault(forecast, [.. some, next]) is null ? [.. some, next] : some);
            var actual = new Problem(forecast.Instance with
            {
                Scenes = [.. forecast.Instance.Scenes.Select(scene => scene with
                {
                    Windows = [new(random.Next(3), random.Next(3, 8)), new(random.Next(6, 10), 13)],
                    Quality = ValuedDays.Sky(random, 14),
                    Gain = new(1, random.Next(2, 8), random.NextDouble(), random.NextDouble()),
                })],
            });
            var scorer = new Scorer(actual.Instance, new(ValuedDays.Result(forecast, schedule)), "plan");

            var score = scorer.Against(ValuedDays.Result(actual, actual.Fixed), scorer.PlannedOn(forecast.Instance));

            var best = ValuedDays.Subsets(actual, schedule).Max(some => ScheduleRules.Gain(actual, some));
            Assert.Equal(best, score.Earned, 1e-9);
            Assert.Equal(score.Planned, score.Scenes.Sum(scene => scene.Planned.Value), 1e-9);
            Assert.True(score.Hindsight >= score.Earned && !score.IsHindsightProved);
        }
    }

    [Fact]
    public void On_a_mission_it_earns_the_best_gain_with_penalties_and_changes_counted()
    {
        for (var seed = 0; seed < 900; seed++)
        {
            var (forecast, random) = (new Problem(RandomMissions.Of(seed, 2, 14)), new Random(seed));
            var schedule = ValuedDays.Starts(forecast).OrderBy(_ => random.Next()).Aggregate(
                forecast.Fixed,
                (some, next) => ScheduleRules.FindFault(forecast, [.. some, next]) is null ? [.. some, next] : some);
            var actual = new Problem(forecast.Instance with
            {
                Scenes = [.. forecast.Instance.Scenes.Select(scene => scene with
                {
                    Quality = ValuedDays.Sky(random, 14),
                    Gain = new(2, 8, random.NextDouble(), 3 * random.NextDouble()),
                })],
                Fixed = [],
            });
            if (schedule.Length > 9)
            {
                continue;
            }

            var earners = Scorer.Earners(actual, schedule);

            var best = ValuedDays.Subsets(actual, schedule).Max(some => ScheduleRules.Gain(actual, some));
            Assert.Equal(best, Exhaustive.GainOf(actual.Instance, earners.Select(actual.ToObservation)).Value, 1e-9);
            Assert.Equal(best, ScheduleRules.GainsByScene(actual, earners).Sum(), 1e-9);
        }
    }

    [Theory]
    [InlineData("quality=cloud", "quality=none", "it was built with --quality none, but the plan with --quality cloud")]
    [InlineData("quality=cloud", "quality=cloud,air-mass", "it was built with --quality cloud,air-mass, but")]
    [InlineData("slew-rate=2", "max-cloud=1", "it was built with no --slew-rate, but the plan with --slew-rate 2")]
    [InlineData("quality=none", "quality=cloud", null)]
    [InlineData("max-cloud=0.3", "max-cloud=0.6", null)]
    public void A_truth_may_differ_from_the_plan_only_in_its_weather(string planned, string actual, string? fault)
    {
        var found = RuleMismatch.InOptions(Options(planned), Options(actual));

        Assert.Equal(fault, fault is null ? found : found[..fault.Length]);

        static Dictionary<string, string> Options(string text) => new() { [text.Split('=')[0]] = text.Split('=')[1] };
    }

    [Fact]
    public void A_poor_observation_is_passed_over_and_each_lost_one_has_its_cause()
    {
        var actual = Forecast with
        {
            Scenes = [Bay with { Windows = [new(0, 5), new(7, 11)], Quality = [new(2, 2, 0.1), new(8, 8, 0)] }],
            Blocked = [new(10, 10)],
        };
        var scorer = new Scorer(actual, new(Plan), "plan");

        var score = scorer.Against(ValuedDays.Plan(actual, []).Result, scorer.PlannedUnderClearSky());

        Assert.Equal(new SceneScore("bay", 6, 0.8, 0.8, 7, 4), score.Scenes.Single());
        Assert.Equal(
            [(6, LossCause.Cloud), (8, LossCause.Cloud), (10, LossCause.Blocked), (12, LossCause.Night)],
            score.Lost.Select(lost => (lost.At.Slot, lost.Cause)));
    }

    [Fact]
    public void A_scenes_planned_gain_is_not_guessed() =>
        Assert.Null(new Scorer(Forecast, new(Plan with { Gain = 5 }), "plan").PlannedUnderClearSky());

    [Fact]
    public void A_plan_for_another_day_is_refused()
    {
        Assert.Contains(
            "'bay' at slot 2 comes too soon after",
            Refusal(Forecast with { Scenes = [Bay with { Duration = 3 }] }));
        Assert.Contains("is for other scenes", Refusal(Forecast with { Scenes = [Bay with { Id = "reef" }] }));
        Assert.Contains("'bay' at slot 19 is missing", Refusal(Forecast with { Fixed = [new("bay", 19)] }));

        static string Refusal(Instance day) =>
            Assert.Throws<BadInputException>(() => new Scorer(day, new ResultClaims(Plan), "plan")).Message;
    }
}
