using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Explaining;

public sealed class TimePricesTests
{
    private static readonly Instance Day = new()
    {
        Name = "day",
        Gain = new(4, 4, 3, 3),
        Scenes = [new() { Id = "east", Windows = [new(0, 7)] }, new() { Id = "west", Windows = [new(0, 7)] }],
    };

    private static readonly Observation[] Plan = [new("east", 0), new("west", 3), new("east", 4), new("west", 7)];

    [Fact]
    public void Without_setups_they_are_the_results_own()
    {
        var prices = new TimePrices(ValuedDays.Plan(Day with { Fixed = [Plan[0]] }, Plan, [1, 2, 3]));

        Assert.Equal([0, 2, 3, 0], Enumerable.Range(0, 4).Select(slot => prices.At(slot, 0)));
        Assert.Null(prices.Between(new(1, 0, 0), new(0, 0, 0)));
    }

    [Fact]
    public void A_setup_shares_the_price_of_the_observation_after_it()
    {
        var prices = new TimePrices(ValuedDays.Plan(Day with { Setups = [new("east", "west", 2)] }, Plan, [0, 0, 0]));

        Assert.Equal([3, 1, 1, 1, 3, 1, 1, 1], Enumerable.Range(0, 8).Select(slot => prices.At(slot, 0)));
    }

    [Fact]
    public void With_setups_a_price_is_what_the_plan_loses_without_the_observation()
    {
        var priced = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = new Problem(ValuedDays.Draw(seed, slots: 9, mostScenes: 2));
            if (problem.Setups.Longest == 0)
            {
                continue;
            }

            var schedule = ValuedDays.Subsets(problem, ValuedDays.Starts(problem)).MaxBy(some => some.Length);
            var plan = ValuedDays.Plan(problem.Instance, Array.ConvertAll(schedule, problem.ToObservation));
            foreach (var seen in schedule.Except(problem.Fixed))
            {
                var loss = plan.Gain - ScheduleRules.Gain(problem, plan.Schedule.Where(other => other != seen));
                Assert.Equal(Math.Max(0, loss), new TimePrices(plan).Between(seen, seen).Value, 1e-9);
                priced += loss > 0 ? 1 : 0;
            }
        }

        Assert.InRange(priced, 50, int.MaxValue);
    }
}
