using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Sky;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Explaining;

public sealed class ReasonsTests
{
    /// <summary>It begins at noon in Greenwich.</summary>
    private static readonly Instance Day = new()
    {
        Name = "day",
        Start = new(2026, 3, 20, 12, 0, 0, TimeSpan.Zero),
        SlotSeconds = 60,
        Gain = new(3, 3, 1, 1),
        Scenes =
        [
            new() { Id = "capped", Windows = [new(0, 9)], MaxVisits = 2 },
            new() { Id = "starved", Windows = [new(0, 0), new(3, 3)], Quota = new(2, 0.1) },
            new() { Id = "brief", Windows = [new(10, 13)], Quota = new(3, 1) },
            new() { Id = "modest", Windows = [new(20, 39)], Quota = new(3, 1), MaxVisits = 1 },
            new() { Id = "single", Windows = [new(40, 49)], MaxVisits = 1 },
            new() { Id = "overcast", Windows = [new(50, 59)], Quality = [new(50, 59, 0)] },
            new() { Id = "dark", Lat = 0, Lon = 180, Windows = [] },
            new() { Id = "cloudy", Lat = 0, Lon = 0, Windows = [] },
            new() { Id = "slow", Windows = [new(60, 63)] },
        ],
        Setups = [new("slow", "slow", 3)],
    };

    [Theory]
    [InlineData(0, "it earns all that its maxVisits of 2 allows")]
    [InlineData(1, "quota missed, 0 of 2: its slots went to 'capped' at a price of 1")]
    [InlineData(2, "quota missed, 2 of 3: its windows hold only 2 visits")]
    [InlineData(3, "quota missed, 1 of 3: its maxVisits is 1")]
    [InlineData(4, "its maxVisits of 1 leaves nothing to gain")]
    [InlineData(5, "windows too poor: too little has a quality above 0")]
    [InlineData(6, "unobservable: it has no window (the cause is not known)")]
    [InlineData(7, "unobservable: it has no window (the cause is not known)")]
    [InlineData(8, "windows too short: they hold no pair that gains, 3 slots apart")]
    public void Each_scene_gets_its_own_reason(int scene, string reason)
    {
        var plan = ValuedDays.Plan(
            Day, [new("capped", 0), new("capped", 3), new("brief", 10), new("brief", 13), new("modest", 20)]);

        Assert.Equal(reason, Reasons.Of(plan.Problem, new Explainer(plan).Account(scene)));
    }

    [Theory]
    [InlineData(37, -76)]
    [InlineData(-60, 100)]
    [InlineData(85, 0)]
    public void Night_is_where_the_sun_is_below_the_horizon(double lat, double lon)
    {
        var scene = new Scene { Id = "bay", Lat = lat, Lon = lon, Windows = [] };

        var night = new Daylight(Day).Night(scene, new(0, 2999));

        Assert.All(Enumerable.Range(0, 3000).Where(slot => Math.Abs(Zenith(slot) - 90) > 0.01), slot =>
            Assert.Equal(Zenith(slot) > 90, SlotRange.Holds(night, slot, slot)));

        double Zenith(int slot) => Sun.ZenithDegrees(Day.TimeOf(slot).Value, lat, lon);
    }

    [Theory]
    [InlineData(ClosedStretch.ViewAngle, 599, "beyond the view angle all day")]
    [InlineData(ClosedStretch.Hours, 599, "outside its own hours all day")]
    [InlineData(ClosedStretch.Cloud, 419, "cloud for 7 h, not known for 3 h")]
    [InlineData("eclipse", 599, "eclipse all day")]
    public void A_closed_scene_is_told_what_was_recorded(string reason, int last, string words) => Assert.Equal(
        $"unobservable: it has no window ({words})",
        ReasonOf(new() { Id = "bay", Windows = [], Closed = [new(0, last, reason)] }, earliest: 0));

    [Theory]
    [InlineData(310, "unobservable: its windows are past")]
    [InlineData(300, "too little is left, with 5 h of its windows past: they hold no pair that gains, 3 slots apart")]
    public void A_late_replan_blames_the_past(int earliest, string reason) =>
        Assert.Equal(reason, ReasonOf(new() { Id = "bay", Windows = [new(0, 301)] }, earliest));

    [Fact]
    public void Windows_that_a_replan_no_longer_lists_are_still_past() => Assert.Equal(
        "unobservable: its windows are past",
        ReasonOf(new() { Id = "bay", Windows = [], Closed = [new(300, 599, ClosedStretch.Night)] }, earliest: 310));

    private static string ReasonOf(Scene scene, int earliest)
    {
        var plan = ValuedDays.Plan(Day with { Scenes = [scene], Setups = [], Slots = 600, Earliest = earliest }, []);
        return Reasons.Of(plan.Problem, new Explainer(plan).Account(0));
    }
}
