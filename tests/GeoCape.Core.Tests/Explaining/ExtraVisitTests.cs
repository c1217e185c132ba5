using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Explaining;

public sealed class ExtraVisitTests
{
    [Fact]
    public void The_true_cost_of_one_more_visit_lies_between_the_two_figures()
    {
        var (found, proved) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var (problem, random) = (new Problem(ValuedDays.Draw(seed, slots: 7)), new Random(seed));
            var all = ValuedDays.Subsets(problem, ValuedDays.Starts(problem)).ToDictionary(some => some, Gain);
            var plan = ValuedDays.Plan(
                problem.Instance,
                [.. all.MaxBy(one => one.Value).Key.Select(problem.ToObservation)],
                [.. Enumerable.Range(0, problem.Slots).Select(_ => 0.2 * random.NextDouble())]);
            foreach (var account in new Explainer(plan).Accounts())
            {
                var more = all.Where(one => one.Key.Count(IsOwn) == account.Observations.Length + 1).ToList();
                var extra = ExtraVisit.Find(plan, account);
                Assert.Equal(more.Count == 0, extra is null);
                if (extra is not null)
                {
                    Placement[] changed =
                        [.. plan.Schedule.Where(o => !IsOwn(o)).Except(extra.Displaced), .. extra.Chain];
                    Assert.Null(ScheduleRules.FindFault(problem, changed));
                    Assert.Equal(plan.Gain - Gain(changed), extra.Cost, 1e-9);
                    Assert.InRange(plan.Gain - more.Max(one => one.Value), extra.LeastCost - 1e-9, extra.Cost + 1e-9);
                    (found, proved) = (found + 1, proved + (extra.LeastCost > 0 ? 1 : 0));
                }

                bool IsOwn(Placement seen) => seen.Scene == account.Scene;
            }

            double Gain(Placement[] schedule) => ScheduleRules.Gain(problem, schedule);
        }

        Assert.True(found > 50 && proved > 0, $"{found} found, {proved} with a least cost");
    }

    [Theory]
    [InlineData(1e-9, "7E-10")]
    [InlineData(1, "0.7")]
    [InlineData(1e9, "700000000")]
    public void It_names_what_would_go_at_any_scale(double value, string cost)
    {
        var day = new Instance
        {
            Name = "day",
            Gain = new(2, 2, 0, 0),
            Scenes =
            [
                new() { Id = "winner", Windows = [new(0, 0)], VisitValue = value },
                new() { Id = "loser", Windows = [new(0, 0)], VisitValue = 0.3 * value },
            ],
        };
        var plan = ValuedDays.Plan(day, [new("winner", 0)], [value]);
        var lines =
            new Explainer(plan).Accounts().ConvertAll(account => ExtraVisitWords.Lines(plan, account).ToArray());

        Assert.Equal(["One more visit is not possible: its windows hold no more."], lines[0]);
        Assert.Equal(
            [$"One more visit would cost the plan {cost}.", "  + slot 0  loser", "  - slot 0  winner"], lines[1][..3]);
    }
}
