namespace GeoCape.Core.Forecast;

/// <summary>Total cloud cover over each site, whatever files it came from.</summary>
/// <param name="Source">Names it in messages.</param>
/// <param name="BySite">By id. A site that the forecast does not reach is absent.</param>
internal sealed record CloudForecast(string Source, IReadOnlyDictionary<string, CloudSeries> BySite);
