namespace GeoCape.Core.Forecast;

/// <summary>
/// One scene's readings. Each holds until the next, and the last for as long as the step before it; but none for
/// more than a day, and none of a steady series across a gap.
/// </summary>
internal sealed class CloudSeries
{
    private const long LongestHold = TimeSpan.TicksPerDay;
    private const long Fresh = 12 * TimeSpan.TicksPerHour;

    /// <summary>Models lengthen their step, so at the end of a series a step up to this is no gap.</summary>
    private const long LongestUsualStep = 6 * TimeSpan.TicksPerHour;

    private readonly long[] ticks;
    private readonly double?[] covers;

    /// <summary>When each reading stops holding, and from when it is held only with a warning.</summary>
    private readonly (long End, long Stale)[] lives;

    /// <param name="readings">At distinct times, in any order. A null cover is a stretch without a reading.</param>
    /// <param name="isSteady">Whether it has a step, as a model's output has, so that a longer one is a gap.</param>
    /// <param name="hold">How long the user lets any reading hold, in place of the rules above.</param>
    public CloudSeries(
        IEnumerable<(DateTimeOffset Time, double? Cover)> readings, bool isSteady = false, TimeSpan? hold = null)
    {
        var sorted = readings.OrderBy(reading => reading.Time).ToList();
        ticks = [.. sorted.Select(reading => reading.Time.UtcTicks)];
        covers = [.. sorted.Select(reading => reading.Cover)];
        lives = new (long, long)[ticks.Length];
        for (var index = 0; index < ticks.Length; index++)
        {
            var usual = UsualStep(index);
            var life = Math.Min(
                StepAfter(index) ?? long.MaxValue,
                hold?.Ticks ?? Math.Min(LongestHold, isSteady || StepAfter(index) is null ? usual : LongestHold));
            lives[index] = (ticks[index] + life, ticks[index] + (hold is null ? Math.Min(usual, Fresh) : life));
        }
    }

    public static CloudSeries Empty { get; } = new([]);

    /// <summary>The times of the first reading and the last; null with none.</summary>
    public (DateTimeOffset First, DateTimeOffset Last)? Span =>
        ticks.Length > 0 ? (TimeOf(ticks[0]), TimeOf(ticks[^1])) : null;

    /// <summary>The readings, with a null one wherever a table of them would otherwise hold one for longer.</summary>
    public IEnumerable<(DateTimeOffset Time, double? Cover)> Readings()
    {
        for (var index = 0; index < ticks.Length; index++)
        {
            yield return (TimeOf(ticks[index]), covers[index]);
            var life = lives[index].End - ticks[index];
            var endsOtherwise = StepAfter(index) is { } step ? life < step : life != (StepAfter(index - 1) ?? 1);
            if (covers[index] is not null && endsOtherwise)
            {
                yield return (TimeOf(lives[index].End), null);
            }
        }
    }

    public CloudReading At(DateTimeOffset time)
    {
        var index = Array.BinarySearch(ticks, time.UtcTicks);
        index = index >= 0 ? index : ~index - 1;
        if (index < 0 || covers[index] is null)
        {
            return default;
        }

        var (age, hasLapsed) = (new TimeSpan(time.UtcTicks - ticks[index]), time.UtcTicks >= lives[index].End);

        // Past the last of several readings the forecast has simply ended.
        var isStale = hasLapsed ? index < ticks.Length - 1 || index == 0 : time.UtcTicks >= lives[index].Stale;
        return new CloudReading(hasLapsed ? null : covers[index], isStale ? age : null);
    }

    private static DateTimeOffset TimeOf(long ticks) => new(ticks, TimeSpan.Zero);

    private long? StepAfter(int index) =>
        index >= 0 && index < ticks.Length - 1 ? ticks[index + 1] - ticks[index] : null;

    /// <summary>The step after a reading, or that of its neighbours where it is a gap among them.</summary>
    private long UsualStep(int index)
    {
        var (before, after) = (StepAfter(index - 1), StepAfter(index + 1));
        if (StepAfter(index) is not { } step)
        {
            // With no step before it, a reading speaks for its own instant only.
            return index > 0 ? UsualStep(index - 1) : 1;
        }

        var beside = Math.Max(before ?? 0, after ?? 0);
        var isGap = beside > 0 && step > 1.5 * beside && ((before > 0 && after > 0) || step > LongestUsualStep);
        return isGap ? beside : step;
    }
}

/// <param name="Cover">From 0 to 1; null where no reading holds.</param>
/// <param name="StaleAge">The age of the last reading, where it is old or the next is overdue.</param>
internal readonly record struct CloudReading(double? Cover, TimeSpan? StaleAge);
