using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Replanning;

public sealed class ValuedReplanTests
{
    private static readonly Scene Bay = new()
    {
        Id = "bay",
        Windows = [new(0, 30)],
        Quality = [new(0, 9, 0.3)],
        VisitValue = 1,
        Quota = new(4, 2),
    };

    private static readonly Instance Morning = new() { Name = "day", Gain = new(4, 6, 1, 1), Scenes = [Bay] };

    private static readonly Observation[] Previous = [new("bay", 0), new("bay", 4), new("bay", 12), new("bay", 20)];

    [Fact]
    public void A_lower_limit_keeps_the_past_and_the_best_of_the_rest()
    {
        var problem = Derive(Bay with { MaxVisits = 3, Quality = [new(12, 12, 0.1)] }, new(5));

        var kept = Salvage.Of(problem, Previous.Select(seen => problem.ToPlacement(seen).Value));

        Assert.Equal([0, 4, 20], kept.Select(seen => seen.Slot));
    }

    [Fact]
    public void The_past_and_the_pins_count_towards_the_limit_but_failures_do_not()
    {
        var (scene, request) = (Bay with { MaxVisits = 2 }, new ReplanRequest(5) { Pins = [new("bay", 25)] });

        var refusal = Assert.Throws<BadInputException>(() => Derive(scene, request));

        Assert.Contains("scene 'bay' has 2 past observations and 1 pin, but its maxVisits is 2", refusal.Message);
        Assert.Equal(2, Derive(scene, request with { Failed = [new("bay", 4)] }).Fixed.Length);
    }

    [Theory]
    [InlineData(5, null, 0.3)]
    [InlineData(5, 0.8, 0.8)]
    [InlineData(0, null, 1)]
    public void A_past_observation_has_its_newest_known_quality(int forecastFrom, double? listed, double expected)
    {
        var scene = Bay with { Windows = [new(forecastFrom, 30)], Quality = listed is { } q ? [new(4, 4, q)] : [] };

        var problem = Derive(CarryOver.Apply(Morning with { Scenes = [scene] }, Morning, 5).Scenes[0], new(5));

        Assert.Equal(expected, problem.Scenes[0].QualityOf(problem.Fixed[1]));
        Assert.Equal(1, problem.Scenes[0].QualityOf(new(0, 6)));
    }

    [Fact]
    public void A_past_that_was_clear_raises_no_doubt_however_often_the_day_is_replanned()
    {
        var later = Morning with { Scenes = [Bay with { Windows = [new(13, 30)], Quality = [] }] };
        var stored = InstanceFile.ToJson(CarryOver.Apply(later, Morning, 13));
        var again = CarryOver.Apply(later, InstanceFile.Parse(Encoding.UTF8.GetBytes(stored), "day.json"), 13);
        var replan = Replan(again.Scenes[0], new(13));
        var (problem, plan) = (replan.Problem, replan.Previous.Result);

        Assert.Equal([0.3, 0.3, 1], problem.Fixed.Select(problem.Scenes[0].QualityOf));
        Assert.StartsWith("Quotas met", PlanChanges.Lines(replan, plan).First());
    }

    [Fact]
    public void The_changes_name_the_limit_the_quota_and_a_doubtful_past()
    {
        var replan = Replan(Bay with { Windows = [new(5, 30)], Quality = [new(4, 4, 0)], MaxVisits = 2 }, new(5));
        var after = ValuedDays.Result(replan.Problem, replan.Problem.Fixed);

        Assert.Equal(
            [
                "- slot 12  bay  (its maxVisits is reached)",
                "- slot 20  bay  (its maxVisits is reached)",
                "Past, and now of quality 0: bay@4. --failed frees a scene to try again.",
                "Past, outside this forecast, and so counted as clear: bay@0.",
                "Quotas met 1 -> 0 of 1; no longer for 'bay'.",
            ],
            PlanChanges.Lines(replan, after).Take(5));
    }

    [Fact]
    public void What_is_salvaged_is_feasible_under_any_new_forecast()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (problem, random) = (new Problem(ValuedDays.Draw(seed, slots: 20)), new Random(seed));
            var previous = ValuedDays.Starts(problem).Where(_ => random.Next(3) == 0).ToList();

            Assert.Null(ScheduleRules.FindFault(problem, Salvage.Of(problem, previous)));
        }
    }

    private static Problem Derive(Scene scene, ReplanRequest request) => Replan(scene, request).Problem;

    private static Replan Replan(Scene scene, ReplanRequest request) =>
        new(Morning with { Scenes = [scene] }, new(ValuedDays.Plan(Morning, Previous).Result, null), request);
}
