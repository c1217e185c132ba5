using System.Globalization;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Core.Forecast;

/// <summary>Writes a forecast as a table of scene, time and cover, which reads back as the same forecast.</summary>
internal static class CloudCsv
{
    /// <param name="writer">Takes the table.</param>
    /// <param name="sites">In the order of the rows.</param>
    /// <param name="forecast">An empty cover starts a stretch with no reading.</param>
    /// <param name="warn">Told of the gaps and the stale readings.</param>
    /// <returns>The number of readings.</returns>
    public static int Write(TextWriter writer, IReadOnlyList<Site> sites, CloudForecast forecast, Action<string> warn)
    {
        var (doubts, count) = (new CloudDoubts(forecast), 0);
        writer.Write("scene,time,cover\n");
        foreach (var site in sites.Where(site => forecast.BySite.ContainsKey(site.Id)))
        {
            var (series, id) = (forecast.BySite[site.Id], CsvCells.Field(site.Id));
            var (first, last) = series.Span!.Value;
            foreach (var (time, cover) in series.Readings())
            {
                var shown = cover?.ToString("0.###############", CultureInfo.InvariantCulture);
                writer.Write($"{id},{IsoTime.Format(time)},{shown}\n");
                count += cover is null ? 0 : 1;
                if (time > first && series.At(time.AddSeconds(-1)) is { Cover: not null } before)
                {
                    doubts.Note(site.Id, time.AddSeconds(-1), before);
                }

                if (time <= last)
                {
                    doubts.Note(site.Id, time, series.At(time));
                }
            }
        }

        doubts.Report(warn);
        if (sites.Where(site => !forecast.BySite.ContainsKey(site.Id)).ToList() is [_, ..] unread)
        {
            warn($"{forecast.Source}: there is no reading for {CloudDoubts.Names(unread.Select(site => site.Id))}");
        }

        return count;
    }
}
