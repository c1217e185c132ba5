using GeoCape.Core.Forecast;

namespace GeoCape.Core.Operating;

/// <summary>What came through the inbox, as far as it still counts. The files themselves may be gone.</summary>
internal sealed record Received
{
    /// <summary>By their names in the inbox.</summary>
    public IReadOnlyDictionary<string, KnownFile> Files { get; init; } = new Dictionary<string, KnownFile>();

    public int SetAside { get; init; }

    /// <summary>By site: all forecasts so far, laid over each other.</summary>
    public IReadOnlyDictionary<string, ForecastStep[]> Forecast { get; init; } =
        new Dictionary<string, ForecastStep[]>();

    /// <summary>When the inbox was first watched.</summary>
    public DateTimeOffset? Began { get; init; }

    /// <summary>When the newest forecast was issued.</summary>
    public DateTimeOffset? ForecastTime { get; init; }

    public IReadOnlyDictionary<string, Sighting[]> Seen { get; init; } = new Dictionary<string, Sighting[]>();

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<KeptRequests> Requests { get; init; } = [];

    public Outlook Outlook()
    {
        var series = Forecast.ToDictionary(site => site.Key, site => ForecastSteps.ToSeries(site.Value));
        return new Outlook([new CloudForecast("the inbox", series)], Seen);
    }

    /// <param name="cloud">One run.</param>
    /// <param name="issued">Its time.</param>
    /// <param name="day">The start of the day that is being planned, before which nothing need be kept.</param>
    public Received WithForecast(CloudForecast cloud, DateTimeOffset issued, DateTimeOffset day)
    {
        // A sighting before the day is held against the forecast of its own time.
        var forecast = Forecast.ToDictionary();
        foreach (var (site, series) in cloud.BySite)
        {
            forecast[site] = ForecastSteps.Merge(forecast.GetValueOrDefault(site, []), series, issued, day.AddDays(-1));
        }

        return this with { Forecast = forecast, ForecastTime = ForecastTime > issued ? ForecastTime : issued };
    }

    public Received WithSeen(Dictionary<string, Sighting[]> fresh, DateTimeOffset day)
    {
        var seen = Seen.ToDictionary();
        foreach (var (site, sightings) in fresh)
        {
            seen[site] = Sightings.Merge(seen.GetValueOrDefault(site, []), sightings, day);
        }

        return this with { Seen = seen };
    }
}

/// <param name="Stamp">Its length and time.</param>
/// <param name="Sha256">Of its content.</param>
internal sealed record KnownFile(string Stamp, string Sha256);

/// <summary>A table of requests, of which the state folder has a copy.</summary>
/// <param name="File">The copy's name.</param>
/// <param name="Day">The day that was being planned when it came, for which its undated requests hold.</param>
internal sealed record KeptRequests(string File, int Day);
