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
    [InlineData(5, "clouded out: its windows have a quality of 0")]
    [InlineData(6, "unobservable: it has no window, as the sun stays too low")]
    [InlineData(7, "unobservable: it has no window, though the sun is up (cloud)")]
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
    public void Night_is_where_the_sun_is_lower_than_in_any_window(double lat, double lon)
    {
        var slots = Enumerable.Range(0, 3000).ToArray();
        var clear = new Scene { Id = "clear", Lat = 10, Lon = 20, Windows = [] };
        var sunlit = slots.Where(slot => Zenith(clear, slot) <= 80).Select(slot => new SlotRange(slot, slot));
        clear = clear with { Windows = SlotRange.Merge(sunlit) };
        var cloudy = new Scene { Id = "cloudy", Lat = lat, Lon = lon, Windows = [] };

        var night = new Daylight(Day with { Scenes = [clear, cloudy] }).Night(cloudy, new(0, slots[^1]));

        Assert.All(slots.Where(slot => Math.Abs(Zenith(cloudy, slot) - 80) > 0.6), slot =>
            Assert.Equal(Zenith(cloudy, slot) > 80, night.Any(dark => dark.First <= slot && slot <= dark.Last)));

        static double Zenith(Scene scene, int slot) =>
            Sun.ZenithDegrees(Day.TimeOf(slot).Value, scene.Lat.Value, scene.Lon.Value);
    }
}
