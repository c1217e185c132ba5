using System.Globalization;

namespace GeoCape.Readers.Grib;

/// <summary>When a message's run began, and the instant or the period that it speaks of.</summary>
internal readonly record struct GribTimes(DateTimeOffset Run, DateTimeOffset Start, TimeSpan Period)
{
    /// <exception cref="InvalidDataException">The message's times are none.</exception>
    public static GribTimes Of(Decoder message, int edition, bool isMean)
    {
        var run = Time(message, "dataDate", "dataTime");
        if (edition == 1)
        {
            var length = !isMean ? default
                : message.Whole("timeRangeIndicator") == 3
                    ? Length(message.Whole("P2") - message.Whole("P1"), message.Whole("unitOfTimeRange"), edition)
                : Length(message.Whole("endStep") - message.Whole("startStep"), message.Whole("stepUnits"), 2);
            return new(run, Time(message, "validityDate", "validityTime") - length.Duration(), length.Duration());
        }

        var start = run + Length(message.Whole("forecastTime"), message.Whole("indicatorOfUnitOfTimeRange"), edition);
        if (!isMean)
        {
            return new(run, start, default);
        }

        // With several nested ranges there is no single length, but there is always an end.
        string[] parts = ["year", "month", "day", "hour", "minute"];
        var end = Parse(string.Concat(
            parts.Select(part => $"{message.Whole($"{part}OfEndOfOverallTimeInterval"):00}")));
        var period = message.Whole("numberOfTimeRange") > 1 && end > start
            ? end.Value - start
            : Length(message.Whole("lengthOfTimeRange"), message.Whole("indicatorOfUnitForTimeRange"), edition);

        // A few producers give the end as the forecast time.
        return new(run, end == start ? start - period : start, period);
    }

    private static TimeSpan Length(long? count, long? unit, int edition) => (count ?? 0) * (double)(unit switch
    {
        _ when count is null or 0 => 0,
        0 => 60,
        1 => 3600,
        2 => 86_400,
        10 => 3 * 3600,
        11 => 6 * 3600,
        12 => 12 * 3600,
        13 when edition == 1 => 900,
        14 when edition == 1 => 1800,
        13 or 254 => 1,
        _ => throw new NotSupportedException("its step is not in seconds, minutes, hours or days"),
    }) is > -1e9 and < 1e9 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new InvalidDataException("its step is none");

    private static DateTimeOffset Time(Decoder message, string date, string clock) =>
        Parse($"{message.Whole(date):00000000}{message.Whole(clock):0000}")
        ?? throw new InvalidDataException("its date is none");

    private static DateTimeOffset? Parse(string text) => DateTimeOffset.TryParseExact(
        text, "yyyyMMddHHmm", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        && time.Year is >= 1800 and <= 2300 ? time : null;
}
