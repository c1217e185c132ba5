namespace GeoCape.Core.Forecast;

/// <summary>One end of the time in which a site or a request is wanted.</summary>
internal abstract record TimeLimit
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>Whether a stretch from one time to another lies within two limits.</summary>
    /// <param name="earliest">Null for none.</param>
    /// <param name="latest">Likewise.</param>
    /// <param name="middle">The middle of the planned day. A daily limit alone divides the 24 hours around it.</param>
    public static Func<DateTimeOffset, DateTimeOffset, bool> Between(
        TimeLimit? earliest, TimeLimit? latest, DateTimeOffset middle)
    {
        var first = (earliest as Once)?.Time ?? DateTimeOffset.MinValue;
        var last = (latest as Once)?.Time ?? DateTimeOffset.MaxValue;
        if (earliest is not Daily && latest is not Daily)
        {
            return (from, to) => from >= first && to <= last;
        }

        var seam = middle - (Day / 2);
        var opens = (earliest as Daily)?.On(middle) ?? seam;
        var open = WithinDay(((latest as Daily)?.On(middle) ?? seam) - opens);
        return (from, to) => from >= first && to <= last
            && (open == TimeSpan.Zero || WithinDay(from - opens) + (to - from) <= open);
    }

    /// <summary>When it next comes, from a time on; null if it has passed.</summary>
    public abstract DateTimeOffset? FirstFrom(DateTimeOffset time);

    private static TimeSpan WithinDay(TimeSpan time) => new(((time.Ticks % Day.Ticks) + Day.Ticks) % Day.Ticks);

    internal sealed record Once(DateTimeOffset Time) : TimeLimit
    {
        public override DateTimeOffset? FirstFrom(DateTimeOffset time) => Time >= time ? Time : null;
    }

    /// <summary>A time of day on a zone's clock, every day.</summary>
    internal sealed record Daily(TimeSpan Clock, TimeZoneInfo Zone) : TimeLimit
    {
        public DateTimeOffset On(DateTimeOffset day) =>
            new DateTimeOffset(day.UtcDateTime.Date, TimeSpan.Zero) + Clock - Zone.GetUtcOffset(day);

        public override DateTimeOffset? FirstFrom(DateTimeOffset time) => time + WithinDay(On(time) - time);
    }
}
