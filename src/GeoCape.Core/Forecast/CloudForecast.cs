namespace GeoCape.Core.Forecast;

/// <summary>Total cloud cover over each site, whatever files it came from.</summary>
/// <param name="Source">Names it in messages.</param>
/// <param name="BySite">By id. A site that the forecast does not reach is absent.</param>
internal sealed record CloudForecast(string Source, IReadOnlyDictionary<string, CloudSeries> BySite);

/// <summary>One run of a forecast by itself, or all that was observed.</summary>
/// <param name="Run">When it began or was issued; null for observations, and where the files do not say.</param>
/// <param name="IsObserved">Whether it is of masks and reports.</param>
/// <param name="Forecast">Its readings.</param>
internal sealed record CloudRun(DateTimeOffset? Run, bool IsObserved, CloudForecast Forecast);

/// <summary>A cover as a file gives it.</summary>
/// <param name="Time">Its instant, or the start of its period.</param>
/// <param name="Cover">From 0 to 1; null starts a stretch without a reading.</param>
/// <param name="Period">The length of a mean or a scan; zero for an instant.</param>
internal readonly record struct CloudSample(DateTimeOffset Time, double? Cover, TimeSpan Period = default)
{
    /// <summary>When it could first have been measured.</summary>
    public DateTimeOffset KnownAt => Time + Period;
}

/// <param name="Cover">From 0 to 1; null where no reading holds.</param>
/// <param name="StaleAge">The age of the last reading, where it is old or the next is overdue.</param>
internal readonly record struct CloudReading(double? Cover, TimeSpan? StaleAge);
