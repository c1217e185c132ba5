using GeoCape.Core.Model;
using GeoCape.Core.Operating;
using GeoCape.Core.Rules;
using GeoCape.Core.Studies;

namespace GeoCape.Core.Tests.Operating;

public sealed class GoalTests
{
    [Fact]
    public void The_weather_allows_a_pair_just_where_some_feasible_pair_meets_the_goal()
    {
        var (random, goal, allowed) = (new Random(7), new Goal(7, 0.8), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var nearest = random.Next(1, 5);
            var grades = Enumerable.Range(0, 12).Select(at => new QualityStretch(at, at, random.Next(6, 11) / 10.0));
            var problem = new Problem(new Instance
            {
                Name = "day",
                Gain = new(nearest, nearest + random.Next(3), 1, 1),
                Scenes =
                [
                    new Scene
                    {
                        Id = "bay",
                        Windows = [new(0, random.Next(6)), new(7, 11)],
                        Modes = [new("quick", 1, 0.8), new("slow", random.Next(1, 4), 1)],
                        Quality = [.. grades],
                    },
                ],
            });
            var starts = Enumerable.Range(0, 24).Select(index => new Placement(0, index / 2, index % 2)).ToList();
            var exists = starts.Any(first => starts.Any(second => first.Slot < second.Slot
                && ScheduleRules.FindFault(problem, [first, second]) is null
                && ScheduleRules.Gain(problem, [first, second]) >= 0.8 - 1e-9));

            Assert.Equal(exists, goal.IsAllowed(problem.Scenes[0]));
            allowed += exists ? 1 : 0;
        }

        Assert.InRange(allowed, 30, 270);
    }

    [Fact]
    public void A_period_is_missed_only_where_the_weather_allowed_a_pair()
    {
        // M is met, a is allowed but not met, and a dot is not allowed.
        var days = "M.a" + "..." + "a.a" + "aM";

        var wait = Wait.Of(new Goal(3, 0.8), [.. days.Select((day, at) => (at, new GoalDay(day == 'M', day != '.')))]);

        Assert.Equal(new Wait(Longest: 9, Weather: 3, Missed: 1), wait);
    }
}
