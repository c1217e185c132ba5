using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.Readers;

namespace GeoCape.Client.Operating;

/// <summary>What a simulated planner is told of the cloud, and when. Nothing reaches it before its time.</summary>
/// <param name="runs">Forecasts, each with the time from which it is known.</param>
/// <param name="seen">The truth's readings, by site.</param>
/// <param name="delay">How long a reading takes to arrive.</param>
internal sealed class CloudFeed(
    IEnumerable<(DateTimeOffset Known, CloudForecast Cloud)> runs, Dictionary<string, Sighting[]> seen, TimeSpan delay)
{
    private readonly List<(DateTimeOffset Known, DateTimeOffset? Last, CloudForecast Cloud)> newestFirst =
    [
        .. runs.Select(run => (run.Known, run.Cloud.BySite.Values.Max(series => series.Span?.Last), run.Cloud))
            .OrderBy(run => run.Known).Reverse(),
    ];

    /// <summary>The runs of an archive, each known so long after it began.</summary>
    /// <exception cref="BadInputException">A file cannot be read, or holds what was seen.</exception>
    public static List<(DateTimeOffset, CloudForecast)> ReadArchive(string[] paths, MissionSetup setup, TimeSpan lag)
    {
        var (sites, settings) = (setup.Mission.Sites, setup.Reading with { Tell = _ => { } });
        var files = ForecastFiles.FilesIn(paths);

        // One run may come in many files; but files that name no run are each their own, and may disagree.
        var runs = files.Count > 1 && ForecastFiles.ReadRuns([files[0]], sites, settings).Exists(run => run.Run is null)
            ? files.SelectMany(file => ForecastFiles.ReadRuns([file], sites, settings)).ToList()
            : ForecastFiles.ReadRuns(paths, sites, settings);
        if (runs.Find(run => run.IsObserved) is { } seen)
        {
            throw Refusal.Of(seen.Forecast.Source, "this is cloud that was seen, and no forecast; give it to --truth");
        }

        if (runs.Exists(run => run.Run is null))
        {
            settings.Warn("a forecast that names no run counts as issued at the first time that it covers");
        }

        return
        [
            .. from run in runs
               let issued = run.Run ?? run.Forecast.BySite.Values.Min(series => series.Span?.First)
               where issued is not null
               select (issued.Value + lag, run.Forecast),
        ];
    }

    /// <remarks>No reading holds for over a day, so a run that ended two days ago says nothing of today.</remarks>
    public Outlook At(DateTimeOffset now)
    {
        var known = newestFirst.Where(run => run.Known <= now && run.Last > now.AddDays(-2));
        return new Outlook([.. known.Select(run => run.Cloud)], seen) { SeenBy = now - delay };
    }

    public bool HasNewRun(DateTimeOffset since, DateTimeOffset now) =>
        newestFirst.Exists(run => run.Known > since && run.Known <= now);

    public bool HasNewReading(DateTimeOffset since, DateTimeOffset now) =>
        seen.Values.Any(site => site.KnownBy(now - delay).Length > site.KnownBy(since - delay).Length);
}
