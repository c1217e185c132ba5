using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Checking;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Replanning;

public sealed class MissionReplanTests
{
    private static readonly Scene Bay = new()
    {
        Id = "bay",
        Windows = [new(0, 30)],
        Modes = [new("e", 2, 1) { Instrument = "east" }, new("w", 2, 1) { Instrument = "west" }],
        Uses = new Dictionary<string, long> { ["data"] = 2 },
    };

    private static readonly Scene Task = new() { Id = "cal", Windows = [new(0, 30)], Gain = new(1, 1, 0, 0) };

    private static readonly Instance Day = new()
    {
        Name = "day",
        Gain = new(4, 6, 1, 1),
        Instruments = [new("east"), new("west")],
        Scenes = [Bay, Task],
        Budgets = [new("data", 8)],
        Requests = [new("cal", "cal", 1, 50)],
    };

    private static readonly Observation[] Plan =
        [new("bay", 0, "e"), new("cal", 2), new("bay", 5, "w"), new("bay", 10, "e"), new("bay", 15, "w")];

    private static readonly FollowedPlan Morning = new(ClaimedResult.Of(Day, Plan), Day);

    [Fact]
    public void A_failure_stays_on_record_keeps_only_its_own_instrument_and_is_charged_once()
    {
        var request = new ReplanRequest(6) { Failed = [new("bay", 5)] };

        var noon = new Replan(Day, Morning, request);

        Assert.Empty(noon.Instance.Blocked);
        Assert.Equal([new("west", new(6, 6))], Outage.Of(noon.Instance));
        Replan[] later =
        [
            noon, new(Day, Followed(noon), request), new(noon.Instance, Followed(noon), new(7)),
            new(Day with { Budgets = [] }, Followed(noon), new(7)),
        ];
        Assert.All(later, replan => Assert.Equal([Plan[2]], replan.Instance.Failed));
        Assert.All(later, replan => Assert.Equal(6, replan.Instance.Budgets[0].Limit));
    }

    [Fact]
    public void A_block_of_one_instrument_spares_the_other_and_what_it_prevented_used_nothing()
    {
        var noon = new Replan(Day, Morning, new(7) { Outages = [new("west", new(0, 30))] });

        var next = new Replan(Day, Followed(noon), new(8));

        Assert.Equal([Plan[2]], next.Instance.Failed);
        Assert.Equal(8, next.Instance.Budgets[0].Limit);
        Assert.Equal([new("west", new(0, 30))], Outage.Of(next.Instance));
        Assert.Contains("unknown instrument 'wets'; did you mean 'west'?", Assert.Throws<BadInputException>(() =>
            new Replan(Day, Morning, new(7) { Outages = [new("wets", new(0, 30))] })).Message);
    }

    [Fact]
    public void A_forecast_that_states_no_budgets_or_requests_keeps_those_of_the_plan_until_released()
    {
        var bare = Day with { Scenes = [Bay with { Uses = null }], Budgets = [], Requests = [] };

        var kept = new Replan(bare, Morning, new(6));
        var released = new Replan(bare, Morning, new(6) { Release = true });

        Assert.Equal(4, kept.Problem.Budgets.Single().Left);
        Assert.Equal(Day.Requests, kept.Instance.Requests);
        Assert.StartsWith("keeping 1 budget and 1 request", Assert.Single(kept.Notes));
        Assert.Equal((0, 0), (released.Instance.Budgets.Count, released.Instance.Requests.Count));
        Assert.Contains(Plan[1], released.Instance.Fixed);
    }

    [Fact]
    public void What_is_salvaged_keeps_within_a_lowered_budget()
    {
        var replan = new Replan(Day with { Budgets = [new("data", 7)] }, Morning, new(1));

        Assert.Equal(Plan[..4], replan.Salvaged.Select(replan.Problem.ToObservation));
        Assert.Null(ScheduleRules.FindFault(replan.Problem, replan.Salvaged));
    }

    [Fact]
    public void Only_changes_ahead_have_a_cost_and_the_next_replan_counts_from_its_own_plan()
    {
        var replan = new Replan(Day, Morning, new(6) { ChangeCost = 0.25, Failed = [new("bay", 0)] });

        Assert.Equal(2, Exhaustive.GainOf(replan.Instance, Plan[1..]));
        Assert.Equal(1.5, Exhaustive.GainOf(replan.Instance, [.. Plan[1..4], new("bay", 16, "w")]));
        Assert.Null(new Replan(replan.Instance, Followed(replan), new(7)).Instance.Changes);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(11)]
    public void A_forecast_that_reaches_under_half_of_what_is_ahead_is_refused(int firstUnread)
    {
        var refusal = Assert.Throws<BadInputException>(() => new Replan(ClosedFrom(firstUnread), Morning, new(6)));

        Assert.Contains("stale or too short: it has no reading for 2 of the 2 observations ahead", refusal.Message);
    }

    [Fact]
    public void An_overcast_sky_a_block_or_a_forecast_that_ends_a_little_early_is_no_stale_forecast()
    {
        Assert.Equal(3, new Replan(ClosedFrom(6, ClosedStretch.Cloud), Morning, new(6)).Salvaged.Length);
        Assert.Equal(3, new Replan(ClosedFrom(7), Morning, new(6) { Blocks = [new(7, 30)] }).Salvaged.Length);
        Assert.Contains(
            "no reading for 1 of the 2", Assert.Single(new Replan(ClosedFrom(12), Morning, new(6)).Warnings));
    }

    [Fact]
    public void The_past_keeps_the_reasons_that_were_known_where_the_forecast_does_not_reach_back()
    {
        var earlier = WithBay(Bay with { Windows = [new(0, 1), new(5, 30)], Closed = [new(2, 4, "cloud")] });
        var newer = WithBay(Bay with { Windows = [new(9, 30)], Closed = [new(0, 8, "no-forecast")] });

        var replan = new Replan(newer, Morning with { Instance = earlier }, new(7));

        Assert.Equal([new(2, 4, "cloud"), new(7, 8, "no-forecast")], replan.Instance.Scenes[0].Closed);
    }

    [Fact]
    public void Visits_outside_a_sites_hours_do_not_meet_its_quota()
    {
        var afternoon = WithBay(Bay with { Windows = [new(8, 30)], Closed = [new(0, 7, "hours")], Quota = new(2, 9) });

        var replan = new Replan(afternoon, Morning, new(7));

        Assert.Equal(4, replan.Instance.Scenes[0].Quota.Visits);
        Assert.Contains("'bay' has 2 visits outside its hours", Assert.Single(replan.Warnings));
        Assert.Equal(4, new Replan(replan.Instance, Followed(replan), new(8)).Instance.Scenes[0].Quota.Visits);
    }

    private static Instance WithBay(Scene bay) => Day with { Scenes = [bay, Task] };

    private static Instance ClosedFrom(int slot, string reason = ClosedStretch.NoForecast) =>
        WithBay(Bay with { Windows = [new(0, slot - 1)], Closed = [new(slot, 30, reason)] });

    private static FollowedPlan Followed(Replan replan) => ReplanChainTests.Followed(replan);
}
