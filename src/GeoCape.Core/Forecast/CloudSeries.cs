namespace GeoCape.Core.Forecast;

/// <summary>One scene's cover over time. <see cref="CloudSteps"/> says how long each reading holds.</summary>
internal sealed class CloudSeries
{
    /// <summary>In order of time, and without overlap.</summary>
    private readonly CloudStretch[] stretches;

    /// <param name="readings">Instants, at distinct times and in any order.</param>
    /// <param name="isSteady">Whether it has a step, as a model's output has, so that a longer one is a gap.</param>
    /// <param name="hold">How long the user lets any reading hold, in place of the usual rules.</param>
    public CloudSeries(
        IEnumerable<(DateTimeOffset Time, double? Cover)> readings, bool isSteady = false, TimeSpan? hold = null)
        : this(readings.Select(reading => new CloudSample(reading.Time, reading.Cover)), isSteady, hold, false)
    {
    }

    /// <summary>The same for readings that may have periods, or be observations.</summary>
    public CloudSeries(IEnumerable<CloudSample> samples, bool isSteady, TimeSpan? hold, bool isObserved)
    {
        var sorted = samples.OrderBy(sample => sample.Time).ToList();
        var steps = new CloudSteps(sorted.Select(sample => sample.Time), isSteady, hold, isObserved);
        stretches = [.. sorted.Select(steps.StretchOf)];
    }

    private CloudSeries(CloudStretch[] stretches) => this.stretches = stretches;

    public static CloudSeries Empty { get; } = new(Array.Empty<CloudStretch>());

    /// <summary>The times of the first reading and the last; null with none.</summary>
    public (DateTimeOffset First, DateTimeOffset Last)? Span =>
        stretches.Length > 0 ? (TimeOf(stretches[0].Start), TimeOf(stretches[^1].Start)) : null;

    /// <summary>The readings as their files gave them, without those that are outranked throughout.</summary>
    public IEnumerable<CloudSample> Samples => stretches.Select(stretch => stretch.Sample).Distinct();

    /// <summary>A reading with no step of its own, which holds as it would among these steps.</summary>
    public static CloudSeries Lone(CloudSample sample, CloudSteps steps) =>
        new([steps.StretchOf(sample, steps.IndexOf(sample.Time))]);

    /// <summary>
    /// At each time, the first of some series that has a cover. A reading that is held past its own step only fills
    /// what all of them leave open.
    /// </summary>
    /// <param name="bestFirst">The series.</param>
    /// <param name="used">Told of each cover that is used, and the place of its series.</param>
    public static CloudSeries Overlay(IReadOnlyList<CloudSeries> bestFirst, Action<int, CloudSample>? used = null)
    {
        var pieces = bestFirst is [var only]
            ? only.stretches.Select(stretch => (Layer: 0, Stretch: stretch))
            : CloudStretch.Overlay([.. bestFirst.Select(series => series.stretches)]);
        var merged = new List<CloudStretch>();
        foreach (var (layer, stretch) in pieces)
        {
            merged.Add(stretch);
            if (stretch.Sample.Cover is not null)
            {
                used?.Invoke(layer, stretch.Sample);
            }
        }

        return new CloudSeries(merged.ToArray());
    }

    /// <summary>The readings as a table must list them to hold each for just as long.</summary>
    public IEnumerable<(DateTimeOffset Time, double? Cover)> Readings()
    {
        var recent = new List<DateTimeOffset>();
        for (var index = 0; index < stretches.Length; index++)
        {
            var (start, end, cover) = (stretches[index].Start, stretches[index].End, stretches[index].Sample.Cover);
            for (var at = start; at == start || (at < end && cover is not null); at += CloudSteps.LongestHold)
            {
                yield return Listed(at, cover);
            }

            if (cover is not null && (index + 1 < stretches.Length ? end < stretches[index + 1].Start : !EndsAt(end)))
            {
                yield return Listed(end, null);
            }
        }

        (DateTimeOffset, double?) Listed(long ticks, double? cover)
        {
            recent.RemoveRange(0, recent.Count / 3);
            recent.Add(TimeOf(ticks));
            return (recent[^1], cover);
        }

        bool EndsAt(long end) =>
            (recent is not [.., var before, var last] || TimeOf(end) - last == last - before)
            && new CloudSteps(recent, false, null, false).StretchOf(new(recent[^1], 0), recent.Count - 1).End == end;
    }

    public CloudReading At(DateTimeOffset time)
    {
        var index = stretches.AsSpan().BinarySearch(new Moment(time.UtcTicks));
        index = index >= 0 ? index : ~index - 1;
        if (index < 0 || stretches[index] is not { Sample.Cover: { } cover } stretch)
        {
            return default;
        }

        // Past the last of several readings the forecast has simply ended.
        var hasLapsed = time.UtcTicks >= stretch.End;
        var isStale = hasLapsed
            ? index < stretches.Length - 1 || (index == 0 && stretch.Sample.Period == TimeSpan.Zero)
            : time.UtcTicks >= stretch.Stale;
        return new CloudReading(hasLapsed ? null : cover, isStale ? time - stretch.Sample.Time : null);
    }

    private static DateTimeOffset TimeOf(long ticks) => new(ticks, TimeSpan.Zero);

    private readonly struct Moment(long ticks) : IComparable<CloudStretch>
    {
        public int CompareTo(CloudStretch other) => ticks.CompareTo(other.Start);
    }
}
