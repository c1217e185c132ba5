using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Explaining;

public sealed class MissionReasonsTests
{
    private static readonly Scene Bay = new() { Id = "bay", Windows = [new(0, 3)], Uses = Data(2) };
    private static readonly Instance Day = new() { Name = "day", Gain = new(3, 3, 1, 1), Scenes = [Bay] };

    [Fact]
    public void A_budget_holds_a_scene_back() => Assert.Equal(
        "too little is left of the budget of 'data'", Reason(Day with { Budgets = [new("data", 3)] }));

    [Fact]
    public void The_cost_of_changes_holds_a_scene_back() => Assert.Equal(
        "earning the other 1 would cost 1.2 in changes", Reason(Day with { Changes = new(0.6, []) }));

    [Fact]
    public void Its_own_request_holds_a_scene_back() => Assert.Equal(
        "earning the other 1 would cost 5 in penalties for 'noon'",
        Reason(Day with { Requests = [new("noon", "bay", 1, 5) { First = 1, Last = 1 }] }, new Observation("bay", 1)));

    [Fact]
    public void A_task_is_not_called_a_failure() => Assert.Equal(
        "it gains nothing by itself, and is observed on request",
        Reason(
            Day with { Scenes = [Bay with { MaxVisits = 1 }], Requests = [new("calibration", "bay", 1, 5)] },
            new Observation("bay", 1)));

    [Fact]
    public void A_setup_across_another_instruments_visit_holds_a_scene_back()
    {
        var both = Bay with { Modes = [new("e", 1, 1), new("w", 1, 1) { Instrument = "west" }] };
        var day = Day with
        {
            Gain = new(1, 1, 1, 1),
            Instruments = [new("east"), new("west")],
            Scenes = [both],
            Setups = [new("bay", "bay", 5)],
        };

        Assert.Equal(
            "its best visits leave no room for the setups between them",
            Reason(day, new("bay", 0, "e"), new("bay", 1, "w")));
    }

    /// <summary>An optimal plan is never called otherwise, and each extra visit is feasible as costed.</summary>
    [Fact]
    public void What_is_said_of_an_optimal_mission_holds_by_brute_force()
    {
        var (limits, ways) = (new HashSet<Limit>(), 0);
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = new Problem(Mission(seed));
            var all = ValuedDays.Subsets(problem, ValuedDays.Starts(problem));
            var best = all.MaxBy(some => ScheduleRules.Gain(problem, some));
            var plan = ValuedDays.Plan(problem.Instance, Array.ConvertAll(best, problem.ToObservation));
            foreach (var account in new Explainer(plan).Accounts())
            {
                limits.Add(account.Limit);
                Assert.DoesNotMatch("not optimal|cost $", string.Join('\n', Explanation.Lines(problem, account)));
                var extra = ExtraVisit.Find(plan, account);
                var more = all.Where(some => some.Count(seen => seen.Scene == account.Scene)
                    == account.Observations.Length + 1);
                Assert.True(extra is not null || !more.Any(), $"seed {seed} has room for one more visit");
                ways += extra is { Fault: null } ? AssertAsCosted(plan, account, extra) : 0;
            }
        }

        Assert.Superset(new HashSet<Limit> { Limit.Rivals, Limit.Budget, Limit.Losses, Limit.Requested }, limits);
        Assert.InRange(ways, 50, int.MaxValue);
    }

    private static int AssertAsCosted(CheckedPlan plan, SceneAccount account, ExtraVisit extra)
    {
        Placement[] changed = [.. plan.Schedule.Except(account.Observations).Except(extra.Displaced), .. extra.Chain];
        Assert.Null(ScheduleRules.FindFault(plan.Problem, changed));
        Assert.Equal(plan.Gain - ScheduleRules.Gain(plan.Problem, changed), extra.Cost, 1e-9);
        return 1;
    }

    private static Instance Mission(int seed)
    {
        var random = new Random(seed);
        Scene[] scenes =
        [
            .. Enumerable.Range(0, 3).Select(number => new Scene
            {
                Id = $"s{number}",
                Windows = [new(random.Next(2), 2 + random.Next(3))],
                Uses = Data(1 + random.Next(3)),
                MaxVisits = random.Next(5) == 0 ? 1 : null,
                Modes = number > 0 ? [] :
                [
                    new("e", 1 + random.Next(3), 1),
                    new("w", 1, 0.8) { Instrument = "west", Windows = [new(random.Next(4), 5)], Uses = Data(1) },
                ],
            }),
        ];
        var request = new Request("r", $"s{random.Next(3)}", 1 + random.Next(2), random.Next(4) * 0.75);
        return Day with
        {
            Gain = new(2, 3, 1, 0.5),
            Instruments = [new("east"), new("west") { Blocked = [new(2, 1 + random.Next(1, 3))] }],
            Scenes = scenes,
            Setups = random.Next(2) == 0 ? [new("s0", $"s{random.Next(2)}", 2)] : [],
            Budgets = [new("data", 3 + random.Next(12)), new("data", 2 + random.Next(6)) { First = 2 }],
            Requests = [request with { First = random.Next(4) }],
            Changes = new(random.Next(3) * 0.3, [new("s1", random.Next(5)), new("s2", random.Next(5))]),
        };
    }

    private static Dictionary<string, long> Data(long amount) => new() { ["data"] = amount };

    private static string Reason(Instance day, params Observation[] schedule)
    {
        var plan = ValuedDays.Plan(day, schedule);
        return Reasons.Of(plan.Problem, new Explainer(plan).Account(0));
    }
}
