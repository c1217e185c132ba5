namespace GeoCape.Core.Forecast;

/// <summary>
/// Says how long readings hold. A mean holds over its period. An instant holds until the next, and the last for as
/// long as the step before it; but none for more than a day, and none of a steady series across a gap. An
/// observation holds for an hour, or its step if that is longer, unless the next comes sooner.
/// </summary>
/// <param name="times">Of the readings: distinct, and in order.</param>
/// <param name="isSteady">Whether a longer step than usual is a gap.</param>
/// <param name="hold">How long the user lets any reading hold.</param>
/// <param name="isObserved">Whether they are masks or reports.</param>
internal sealed class CloudSteps(IEnumerable<DateTimeOffset> times, bool isSteady, TimeSpan? hold, bool isObserved)
{
    public const long LongestHold = TimeSpan.TicksPerDay;

    private const long Fresh = 12 * TimeSpan.TicksPerHour;

    /// <summary>Models lengthen their step, so at the end of a series a step up to this is no gap.</summary>
    private const long LongestUsualStep = 6 * TimeSpan.TicksPerHour;

    private readonly long[] ticks = [.. times.Select(time => time.UtcTicks)];

    public int IndexOf(DateTimeOffset time) => Array.BinarySearch(ticks, time.UtcTicks);

    public CloudStretch StretchOf(CloudSample sample, int index)
    {
        var (start, period, next) = (ticks[index], sample.Period.Ticks, StepAfter(index));
        var usual = period > 0 && !isObserved ? 0 : UsualStep(index);

        // Two images that lie half a day apart have no step.
        usual = !isObserved ? usual : usual is > TimeSpan.TicksPerHour and <= LongestUsualStep ? usual
            : TimeSpan.TicksPerHour;
        var allowed = hold?.Ticks
            ?? Math.Min(LongestHold, isSteady || isObserved || period > 0 || next is null ? usual : LongestHold);
        var life = Math.Min(next ?? long.MaxValue, Math.Max(period, allowed));
        var own = Math.Min(life, Math.Max(period, usual));
        var fresh = hold is null && period == 0 ? Math.Min(own, Fresh) : life;
        return new CloudStretch(sample, start, start + own, start + fresh, start + life);
    }

    private long? StepAfter(int index) =>
        index >= 0 && index < ticks.Length - 1 ? ticks[index + 1] - ticks[index] : null;

    /// <summary>The step after a reading, or that of its neighbours where it is a gap among them.</summary>
    private long UsualStep(int index)
    {
        var (before, after) = (StepAfter(index - 1), StepAfter(index + 1));
        if (StepAfter(index) is not { } step)
        {
            // With no step before it, a reading speaks for its own second only.
            return index > 0 ? UsualStep(index - 1) : TimeSpan.TicksPerSecond;
        }

        var beside = Math.Max(before ?? 0, after ?? 0);
        var isGap = beside > 0 && step > 1.5 * beside && ((before > 0 && after > 0) || step > LongestUsualStep);
        return isGap ? beside : step;
    }
}
