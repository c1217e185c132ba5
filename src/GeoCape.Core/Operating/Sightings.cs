using System.Text.Json.Serialization;
using GeoCape.Core.Forecast;

namespace GeoCape.Core.Operating;

/// <summary>The cover that was seen over a site at a time.</summary>
internal readonly record struct Sighting(DateTimeOffset Time, double Cover)
{
    /// <summary>A mean over a period is known only so much later. Once it is stored, it is known.</summary>
    [JsonIgnore]
    public TimeSpan Period { get; init; }
}

/// <summary>What is done with one site's sightings, which are kept by time.</summary>
internal static class Sightings
{
    /// <summary>On recorded cloud, a week's mean forecasts the next hours as well as a month's does.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromDays(7);

    /// <summary>A first reading says little of a site's climate, so the mean starts from half cover.</summary>
    private const double PriorCover = 0.5, PriorHours = 6;

    /// <summary>A forecast's readings, taken as what was seen.</summary>
    public static Dictionary<string, Sighting[]> Of(CloudForecast cloud) => cloud.BySite.ToDictionary(
        site => site.Key,
        site => site.Value.Samples.Where(sample => sample.Cover is not null).OrderBy(sample => sample.Time)
            .Select(sample => new Sighting(sample.Time, sample.Cover!.Value) { Period = sample.Period }).ToArray());

    /// <summary>Those that could be known at a time.</summary>
    public static ReadOnlySpan<Sighting> KnownBy(this ReadOnlySpan<Sighting> sightings, DateTimeOffset time)
    {
        var count = sightings.CountBy(time);
        while (count > 0 && sightings[count - 1].Time + sightings[count - 1].Period > time)
        {
            count--;
        }

        return sightings[..count];
    }

    /// <summary>How many were made by a time.</summary>
    public static int CountBy(this ReadOnlySpan<Sighting> sightings, DateTimeOffset time)
    {
        var (low, high) = (0, sightings.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sightings[middle].Time <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The mean of the last week, with one sighting for each hour however often they came.</summary>
    public static double Mean(this ReadOnlySpan<Sighting> sightings)
    {
        var (sum, count, hour) = (PriorCover * PriorHours, PriorHours, long.MinValue);
        foreach (var sighting in sightings[sightings.CountBy(sightings[^1].Time - Memory)..])
        {
            if (HourOf(sighting) != hour)
            {
                (sum, count, hour) = (sum + sighting.Cover, count + 1, HourOf(sighting));
            }
        }

        return sum / count;
    }

    /// <summary>Adds sightings, and keeps of those before the day only what the mean needs.</summary>
    public static Sighting[] Merge(IEnumerable<Sighting> known, IEnumerable<Sighting> fresh, DateTimeOffset day)
    {
        var all = fresh.Concat(known).DistinctBy(sighting => sighting.Time).OrderBy(sighting => sighting.Time).ToList();
        var before = all.FindAll(sighting => sighting.Time < day);
        return
        [
            .. before.Where(sighting => sighting.Time > before[^1].Time - Memory).DistinctBy(HourOf)
                .Union(before.TakeLast(1)),
            .. all.Skip(before.Count),
        ];
    }

    private static long HourOf(Sighting sighting) => sighting.Time.UtcTicks / TimeSpan.TicksPerHour;
}
