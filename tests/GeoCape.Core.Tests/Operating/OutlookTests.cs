using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;

namespace GeoCape.Core.Tests.Operating;

public sealed class OutlookTests
{
    private static readonly DateTimeOffset Midnight = new(2025, 7, 15, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_sighting_outranks_the_forecast_and_fades_into_it()
    {
        var outlook = new Outlook([Forecast((0, 0.8), (17, 0.9), (34, 0.9))], Seen((10, 0.2)));

        Assert.Equal([0.8, 0.2, 0.6, 0.9], CoverAt(outlook, 9, 10, 17, 34));
    }

    [Fact]
    public void Without_a_forecast_it_fades_to_the_mean_of_what_has_been_seen_by_then()
    {
        var outlook = new Outlook([], Seen((8, 1), (9, 1), (10, 0), (11, 0))) { SeenBy = At(9) };

        // Two readings of 1 and six hours of half cover have a mean of 0.625.
        Assert.Equal([1, 0.8125], CoverAt(outlook, 8.5, 16));
        Assert.True(outlook.HasSeen("bay", At(8.5)));
        Assert.False(outlook.HasSeen("bay", At(9.5)));
        Assert.Equal([null], CoverAt(outlook with { SeenBy = At(7) }, 12));
    }

    [Fact]
    public void A_mean_over_a_period_is_not_known_before_its_end()
    {
        Sighting[] means = [new(At(6), 1) { Period = TimeSpan.FromHours(3) }];
        var outlook = new Outlook([], new Dictionary<string, Sighting[]> { ["bay"] = means });

        Assert.Equal([null], CoverAt(outlook with { SeenBy = At(8.9) }, 6));
        Assert.Equal([1], CoverAt(outlook with { SeenBy = At(9) }, 6));
    }

    [Fact]
    public void The_newest_run_counts_wherever_it_reaches_whatever_the_order_of_arrival()
    {
        var (early, late) = (Forecast((6, 0.1), (12, 0.2), (18, 0.3)), Forecast((10, 0.7), (11, 0.8)));

        Received[] orders =
        [
            new Received().WithForecast(early, At(0), Midnight).WithForecast(late, At(6), Midnight),
            new Received().WithForecast(late, At(6), Midnight).WithForecast(early, At(0), Midnight),
        ];

        Assert.All(orders, received => Assert.Equal(
            [null, 0.1, 0.7, 0.8, 0.2, 0.3, null], CoverAt(received.Outlook(), 5, 9, 10, 11.9, 12, 23.9, 24)));
        Assert.All(orders, received => Assert.Equal(At(6), received.ForecastTime));
        Assert.False(ForecastSteps.Counts(orders[0].Forecast["bay"], At(6), now: At(12)));
    }

    [Fact]
    public void Frequent_sightings_of_past_days_are_thinned_to_a_week_of_hours()
    {
        var masks = Enumerable.Range(-12 * 24 * 30, (12 * 24 * 30) + 12).Select(n => new Sighting(At(n / 12.0), 0));

        var kept = Sightings.Merge([], masks, Midnight);

        Assert.Equal(12, kept.Count(sighting => sighting.Time >= Midnight));
        Assert.InRange(kept.Length - 12, 7 * 24, (7 * 24) + 2);
    }

    private static DateTimeOffset At(double hour) => Midnight.AddHours(hour);

    private static double?[] CoverAt(Outlook outlook, params double[] hours) => Array.ConvertAll(
        outlook.CoverAt("bay", Array.ConvertAll(hours, At), Outlook.UsualFade),
        cover => cover is { } known ? Math.Round(known, 9) : (double?)null);

    private static Dictionary<string, Sighting[]> Seen(params (double Hour, double Cover)[] readings) =>
        new() { ["bay"] = [.. readings.Select(reading => new Sighting(At(reading.Hour), reading.Cover))] };

    private static CloudForecast Forecast(params (double Hour, double? Cover)[] readings) => new(
        "test",
        new Dictionary<string, CloudSeries> { ["bay"] = new(readings.Select(one => (At(one.Hour), one.Cover))) });
}
