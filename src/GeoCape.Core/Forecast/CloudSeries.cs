namespace GeoCape.Core.Forecast;

/// <summary>One scene's readings. Each holds until the next, and the last for as long as the step before it.</summary>
internal sealed class CloudSeries
{
    private readonly long[] ticks;
    private readonly double?[] covers;
    private readonly long end;

    /// <param name="readings">At distinct times, in any order. A null cover is a stretch without a reading.</param>
    public CloudSeries(IEnumerable<(DateTimeOffset Time, double? Cover)> readings)
    {
        var sorted = readings.OrderBy(reading => reading.Time).ToList();
        ticks = [.. sorted.Select(reading => reading.Time.UtcTicks)];
        covers = [.. sorted.Select(reading => reading.Cover)];
        end = ticks switch
        {
            [.., var before, var last] => last + (last - before),

            // With no step before it, a reading speaks for its own instant only.
            [var only] => only + 1,
            _ => 0,
        };
    }

    /// <summary>Null where no reading holds.</summary>
    public double? CoverAt(DateTimeOffset time)
    {
        if (time.UtcTicks >= end || time.UtcTicks < ticks[0])
        {
            return null;
        }

        var index = Array.BinarySearch(ticks, time.UtcTicks);
        return covers[index >= 0 ? index : ~index - 1];
    }
}
