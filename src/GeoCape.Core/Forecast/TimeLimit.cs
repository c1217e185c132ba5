namespace GeoCape.Core.Forecast;

/// <summary>One end of the time in which a site is wanted.</summary>
internal abstract record TimeLimit
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>Whether a stretch from one time to another lies within a site's limits.</summary>
    /// <param name="site">Has the limits.</param>
    /// <param name="middle">The middle of the planned day. A daily limit alone divides the 24 hours around it.</param>
    public static Func<DateTimeOffset, DateTimeOffset, bool> Of(Site site, DateTimeOffset middle)
    {
        var first = (site.Earliest as Once)?.Time ?? DateTimeOffset.MinValue;
        var last = (site.Latest as Once)?.Time ?? DateTimeOffset.MaxValue;
        if (site is { Earliest: not Daily, Latest: not Daily })
        {
            return (from, to) => from >= first && to <= last;
        }

        var seam = middle - (Day / 2);
        var opens = (site.Earliest as Daily)?.On(middle) ?? seam;
        var open = WithinDay(((site.Latest as Daily)?.On(middle) ?? seam) - opens);
        return (from, to) => from >= first && to <= last
            && (open == TimeSpan.Zero || WithinDay(from - opens) + (to - from) <= open);
    }

    private static TimeSpan WithinDay(TimeSpan time) => new(((time.Ticks % Day.Ticks) + Day.Ticks) % Day.Ticks);

    internal sealed record Once(DateTimeOffset Time) : TimeLimit;

    /// <summary>A time of day on a zone's clock, every day.</summary>
    internal sealed record Daily(TimeSpan Clock, TimeZoneInfo Zone) : TimeLimit
    {
        public DateTimeOffset On(DateTimeOffset day) =>
            new DateTimeOffset(day.UtcDateTime.Date, TimeSpan.Zero) + Clock - Zone.GetUtcOffset(day);
    }
}
