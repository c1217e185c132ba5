using GeoCape.Core.Forecast;

namespace GeoCape.Core.Operating;

/// <summary>The cloud as it is known at one moment. What was seen outranks forecasts, and fades into them.</summary>
/// <param name="Forecasts">The newest first. Each counts where no newer one has a reading.</param>
/// <param name="Seen">By site, and by time.</param>
internal sealed record Outlook(
    IReadOnlyList<CloudForecast> Forecasts, IReadOnlyDictionary<string, Sighting[]> Seen)
{
    /// <summary>Measured on a year of hourly cover at 28 stations: see docs/running-a-day.md.</summary>
    public static readonly TimeSpan UsualFade = TimeSpan.FromHours(7);

    /// <summary>A sighting holds until the next, if that comes this soon.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromHours(3);

    /// <summary>After this a sighting says nothing that a forecast does not.</summary>
    private static readonly TimeSpan LongestFade = TimeSpan.FromDays(1);

    /// <summary>Later sightings have not been made yet.</summary>
    public DateTimeOffset SeenBy { get; init; } = DateTimeOffset.MaxValue;

    /// <summary>Whether a site's cover at a time is known from sightings, and is no mere forecast.</summary>
    public bool HasSeen(string site, DateTimeOffset time)
    {
        var seen = SeenOf(site);
        return seen.CountBy(time) is > 0 and var made && Holds(seen, made - 1, time);
    }

    /// <summary>The cover to plan on, with a reading for each slot of a day.</summary>
    /// <param name="sites">Those to cover.</param>
    /// <param name="day">The slots.</param>
    /// <param name="fade">The age at which half of a sighting's departure from the forecast remains.</param>
    public CloudForecast Over(IReadOnlyList<Site> sites, BuildSettings day, TimeSpan fade)
    {
        DateTimeOffset[] times =
        [
            .. Enumerable.Range(0, day.SlotsWithin(day.Hours * 3600) + 1)
                .Select(slot => day.Start.ToUniversalTime().AddSeconds(slot * day.SlotSeconds)),
        ];
        return new CloudForecast(
            "the cloud at hand",
            sites.ToDictionary(site => site.Id, site => new CloudSeries(times.Zip(CoverAt(site.Id, times, fade)))));
    }

    /// <summary>Null where there is neither a forecast nor anything seen before.</summary>
    public double?[] CoverAt(string site, DateTimeOffset[] times, TimeSpan fade)
    {
        var series = Forecasts.Select(one => one.BySite.GetValueOrDefault(site)).OfType<CloudSeries>().ToArray();
        var seen = SeenOf(site);
        double? mean = seen.IsEmpty ? null : seen.Mean();
        var covers = new double?[times.Length];
        foreach (var (slot, time) in times.Index())
        {
            var (forecast, made) = (Forecast(time), seen.CountBy(time));
            if (made == 0 || time - seen[made - 1].Time >= LongestFade)
            {
                covers[slot] = forecast ?? mean;
                continue;
            }

            // The forecast keeps its own course, and is shifted by what it had wrong when the site was last seen.
            var last = seen[made - 1];
            var (expected, ahead) = forecast is { } cover ? (Forecast(last.Time) ?? cover, cover) : (mean, mean);
            var weight = 1 / (1 + ((time - last.Time) / fade));
            covers[slot] = Holds(seen, made - 1, time)
                ? last.Cover
                : Math.Clamp(ahead!.Value + (weight * (last.Cover - expected!.Value)), 0, 1);
        }

        return covers;

        double? Forecast(DateTimeOffset time)
        {
            foreach (var one in series)
            {
                if (one.At(time).Cover is { } cover)
                {
                    return cover;
                }
            }

            return null;
        }
    }

    private static bool Holds(ReadOnlySpan<Sighting> seen, int index, DateTimeOffset time) =>
        seen[index].Time == time || (index + 1 < seen.Length && seen[index + 1].Time - seen[index].Time <= LongestHold);

    private ReadOnlySpan<Sighting> SeenOf(string site) => Sightings.KnownBy(Seen.GetValueOrDefault(site), SeenBy);
}
