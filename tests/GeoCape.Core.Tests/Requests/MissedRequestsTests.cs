using GeoCape.Core.Model;
using GeoCape.Core.Requests;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Checking;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Requests;

public sealed class MissedRequestsTests
{
    private static readonly Scene Bay = new()
    {
        Id = "bay",
        Windows = [new(0, 5)],
        Uses = new Dictionary<string, long> { ["data"] = 2 },
    };

    private static readonly Scene Reef = Bay with { Id = "reef" };

    private static readonly Request Bloom = new("bloom", "bay", 2, 10) { First = 2, Last = 5, IsRequired = true };

    private static readonly Instance Day =
        new() { Name = "day", Gain = new(3, 3, 1, 1), Scenes = [Bay, Reef], Requests = [Bloom] };

    public static TheoryData<string, Instance> Cases => new()
    {
        {
            "with 0 of 2 visits: all of its time is under cloud",
            With(Bay with { Windows = [], Closed = [new(0, 9, ClosedStretch.Cloud)] })
        },
        {
            "of its 4 slots, 1 is past or frozen, 1 is without enough sun, 2 are blocked",
            With(Bay with { Windows = [new(0, 4)], Closed = [new(5, 5, "night")] })
                with { Earliest = 3, Blocked = [new(0, 9)] }
        },
        { "all of its time is outside the scene's windows", With(Bay with { Windows = [new(0, 1)] }) },
        {
            "all of its time is blocked",
            Day with { Instruments = [new("east") { Blocked = [new(0, 9)] }, new("west")] }
        },
        { "no open stretch of its time is long enough", With(Bay with { Duration = 5 }) },
        { "with 2 of 3 visits: only 2 can be made 3 slots apart", Day with { Requests = [Bloom with { Visits = 3 }] } },
        {
            "the best quality in its time is 0.4, below its minQuality of 0.5",
            With(Bay with { Quality = [new(2, 5, 0.4)] }) with { Requests = [Bloom with { MinQuality = 0.5 }] }
        },
        {
            "too little of its time reaches its minQuality of 0.5",
            With(Bay with { Quality = [new(5, 5, 0.4)] }) with { Requests = [Bloom with { MinQuality = 0.5 }] }
        },
        { "the maxVisits of 'bay' is 1", With(Bay with { MaxVisits = 1 }) },
        { "past, frozen or pinned observations are in its way", Day with { Fixed = [new("reef", 5)] } },
        { "the budget of 'data' has 3 left", Day with { Budgets = [new("data", 3)] } },
        {
            "it competes for time with the request 'cal', and no plan that meets it gains more at its penalty of 10",
            Day with { Requests = [Bloom, new("cal", "reef", 1, 20) { First = 5 }] }
        },
        {
            "it competes for the budget of 'data' with the request 'cal'",
            Day with { Budgets = [new("data", 4)], Requests = [Bloom, new("cal", "reef", 1, 20) { Last = 0 }] }
        },
    };

    [Theory]
    [MemberData(nameof(Cases), DisableDiscoveryEnumeration = true)]
    public void The_reason_names_what_kept_the_best_plan_from_meeting_it(string reason, Instance day)
    {
        var (schedule, gain) = Exhaustive.Schedules(day).MaxBy(found => found.Gain);

        var missed = MissedRequests.Of(new Problem(day), ClaimedResult.Of(day, schedule) with { Bound = gain });

        Assert.StartsWith("the required request 'bloom' is not met", $"{Assert.Single(missed)}");
        Assert.Contains(reason, $"{missed[0]}");
    }

    [Fact]
    public void A_plan_that_is_not_proved_best_is_no_evidence_that_a_request_cannot_be_met() => Assert.Contains(
        "a longer one may yet meet it", MissedRequests.Of(new Problem(Day), ClaimedResult.Of(Day, []))[0].Reason);

    [Fact]
    public void A_request_that_is_met_is_not_listed() =>
        Assert.Empty(MissedRequests.Of(new Problem(Day), ClaimedResult.Of(Day, [new("bay", 2), new("bay", 5)])));

    private static Instance With(Scene bay) => Day with { Scenes = [bay, Reef] };
}
