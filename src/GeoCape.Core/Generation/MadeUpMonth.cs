using System.Globalization;
using GeoCape.Core.Files;

namespace GeoCape.Core.Generation;

/// <summary>Sites, days of made-up hourly cloud over them, and a forecast of it for each day, as tables.</summary>
internal sealed class MadeUpMonth
{
    private const int RunHour = 6;
    private const int LeadHours = 24;

    /// <summary>A day's field changes faster than recorded cover does, so its clock runs this much slower.</summary>
    private const double Slowness = 4;

    private readonly Site[] sites;
    private readonly DateTimeOffset start;
    private readonly CloudField weather, errors;

    public MadeUpMonth(int scenes, int month, int seed)
    {
        var numbers = new SeededNumbers(seed, month);
        (sites, start) = ([.. Coasts.Sites(scenes)], new DateTimeOffset(2025, month, 1, 0, 0, 0, TimeSpan.Zero));
        (weather, errors) = (new CloudField(numbers, month), new CloudField(numbers, month));
    }

    public void Write(string folder, int days)
    {
        WriteTable(Path.Combine(folder, "scenes.csv"), "id,lat,lon", sites.Select(site =>
            string.Create(CultureInfo.InvariantCulture, $"{site.Id},{site.Lat},{site.Lon}")));

        // A planned day runs on past midnight.
        WriteTable(
            Path.Combine(folder, "truth.csv"),
            "scene,time,cover",
            from site in sites
            from hour in Enumerable.Range(0, 24 * (days + 1))
            select $"{site.Id},{TimeOf(hour)},{Shown(Cover(weather, site, hour))}");
        foreach (var day in Enumerable.Range(0, days))
        {
            var run = (24 * day) + RunHour;
            WriteTable(
                Path.Combine(folder, "forecasts", $"{start.AddDays(day):yyyy-MM-dd}.csv"),
                "scene,run,time,cover",
                from site in sites
                from lead in Enumerable.Range(0, LeadHours + 1)
                select $"{site.Id},{TimeOf(run)},{TimeOf(run + lead)},{Shown(Forecast(site, run, lead))}");
        }
    }

    private static double Cover(CloudField field, Site site, int hour) =>
        1 - field.ClearShare(site.Lat, site.Lon, hour / Slowness);

    private static string Shown(double cover) => cover.ToString("0.0", CultureInfo.InvariantCulture);

    private static void WriteTable(string path, string header, IEnumerable<string> rows) =>
        AtomicFile.Write(path, writer =>
        {
            foreach (var row in rows.Prepend(header))
            {
                writer.WriteLine(row);
            }
        });

    /// <summary>The truth, mixed with more of another weather the further ahead it looks.</summary>
    private double Forecast(Site site, int run, int lead) => double.Lerp(
        Cover(weather, site, run + lead), Cover(errors, site, run + lead), 0.2 + (0.4 * lead / LeadHours));

    private string TimeOf(int hour) => IsoTime.Format(start.AddHours(hour));
}
