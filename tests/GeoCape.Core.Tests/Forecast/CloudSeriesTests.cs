using GeoCape.Core.Forecast;

namespace GeoCape.Core.Tests.Forecast;

public sealed class CloudSeriesTests
{
    private static readonly DateTimeOffset Start = new(2026, 5, 12, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("0 1 2 5 8 20 32", true, 19.9, true, false)]
    [InlineData("0 1 2 5", true, 7.9, true, false)]
    [InlineData("0 1 2 5", true, 8, false, false)]
    [InlineData("0 1 2 7 8", true, 2.9, true, false)]
    [InlineData("0 1 2 7 8", true, 3, false, true)]
    [InlineData("0 1 2 7 8", false, 3, true, true)]
    [InlineData("0 24", false, 13, true, true)]
    [InlineData("0 168", false, 144, false, true)]
    [InlineData("0 168", false, 200, false, false)]
    [InlineData("0", true, 0, true, false)]
    [InlineData("0", true, 0.1, false, true)]
    public void A_reading_holds_for_its_step_and_is_stale_beyond(
        string hours, bool isSteady, double at, bool holds, bool isStale)
    {
        var reading = Series(hours, isSteady).At(Start.AddHours(at));

        Assert.Equal((holds, isStale), (reading.Cover is not null, reading.StaleAge is not null));
    }

    [Fact]
    public void The_user_may_let_a_reading_hold_for_longer()
    {
        var series = Series("0", true, TimeSpan.FromHours(30));

        Assert.Equal(new CloudReading(0.5, null), series.At(Start.AddHours(29)));
        Assert.Null(series.At(Start.AddHours(30)).Cover);
    }

    [Fact]
    public void The_listed_readings_make_the_same_series_again()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 300; trial++)
        {
            var hour = 0;
            var hours = Enumerable.Range(0, random.Next(1, 8))
                .Select(_ => hour += random.GetItems([1, 1, 3, 9, 40], 1)[0]);
            var series = Series(string.Join(' ', hours), isSteady: trial % 2 == 0);
            var again = new CloudSeries(series.Readings());

            Assert.All(
                Enumerable.Range(0, 2 * (hour + 30)).Select(half => Start.AddHours(half / 2.0)),
                time => Assert.Equal(series.At(time).Cover, again.At(time).Cover));
        }
    }

    private static CloudSeries Series(string hours, bool isSteady, TimeSpan? hold = null) =>
        new(hours.Split(' ').Select(hour => (Start.AddHours(int.Parse(hour, null)), (double?)0.5)), isSteady, hold);
}
