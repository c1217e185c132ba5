using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Collecting;

/// <summary>Takes readings from any number of files, and keeps only what the sites need.</summary>
internal sealed class CloudCollector(IReadOnlyList<Site> sites, ReadSettings settings)
{
    /// <summary>Of a file that says beforehand how many it has: a table, or NetCDF.</summary>
    public const int MostReadingsInFile = 20_000_000;

    private const int MostReadings = 50_000_000, MostGrids = 16;

    private readonly SiteReadings[] readings = [.. sites.Select(_ => new SiteReadings())];
    private readonly Dictionary<string, Footprints> grids = [];
    private readonly CloudChoice choice = new(settings);
    private long count;

    public IReadOnlyList<Site> Sites => sites;

    public ReadSettings Settings => settings;

    /// <summary>The headings that a warning has named as unused.</summary>
    public HashSet<string> UnusedColumns { get; } = [];

    /// <summary>Says what a file's readings are, for the line on what was chosen.</summary>
    public void Chose(string what) => choice.Add(what);

    /// <summary>Whether readings of this run and member are wanted at all.</summary>
    public bool Wants(Origin origin) => choice.Wants(origin);

    /// <summary>Refuses a file before its readings are taken, if there would be too many.</summary>
    public static void Expect(string source, double readings)
    {
        if (readings > MostReadingsInFile)
        {
            throw Refusal.Of(source, $"more readings for these scenes than the limit of {MostReadingsInFile:N0}");
        }
    }

    /// <summary>Places the sites on a grid only once, however many files share it.</summary>
    public Footprints Place(string key, Func<IGrid> grid)
    {
        if (!grids.ContainsKey(key) && grids.Count == MostGrids)
        {
            grids.Clear();
        }

        return grids.GetValueOrDefault(key) ?? (grids[key] = Place(grid()));
    }

    public Footprints Place(IGrid grid)
    {
        var footprints = new Footprints(sites, grid);
        foreach (var (site, km) in readings.Zip(footprints.Km))
        {
            site.MissedKm = Math.Min(site.MissedKm ?? km, km);
        }

        return footprints;
    }

    /// <summary>Takes a reading that <see cref="Wants"/> has accepted.</summary>
    public void Offer(int site, DateTimeOffset time, double? cover, Origin origin, Spot? spot = null, int line = 0)
    {
        readings[site].All.Add(++count <= MostReadings
            ? new SiteReading(time.UtcTicks, cover ?? double.NaN, origin, spot, line)
            : throw Refusal.Of(origin.Source, $"more readings in all files than the limit of {MostReadings:N0}"));
    }

    public void Offer(int site, DateTimeOffset time, Tally tally, Origin origin, Spot? spot)
    {
        readings[site].LeastShare = Math.Min(readings[site].LeastShare, tally.Mean is null ? 1 : tally.Share);
        Offer(site, time, tally.Mean, origin, spot);
    }

    /// <summary>Takes one time's means over the sites.</summary>
    public void Offer(Footprints footprints, ReadOnlySpan<Tally> tallies, DateTimeOffset time, Origin origin)
    {
        foreach (var site in Wants(origin) ? footprints.Reached : [])
        {
            Offer(site, time, tallies[site], origin, footprints.Spots[site]);
        }
    }

    /// <summary>Says what was chosen and which sites went without, and gives the forecast.</summary>
    public CloudForecast Finish(string source)
    {
        var bySite = new Dictionary<string, CloudSeries>();
        foreach (var (site, kept) in sites.Zip(readings).Where(site => site.Second.All.Count > 0))
        {
            bySite[site.Id] = new Layers(site.Id, settings, choice).Combine(kept.All);
        }

        Report(source);
        return new CloudForecast(source, bySite);
    }

    /// <summary>The same, with the observations and each run kept apart, the oldest first.</summary>
    public List<CloudRun> FinishRuns(string source)
    {
        var runs = new SortedDictionary<(bool IsObserved, DateTimeOffset? Run), Dictionary<string, CloudSeries>>();
        foreach (var (site, kept) in sites.Zip(readings))
        {
            foreach (var run in kept.All.GroupBy(one =>
                (one.Origin.IsObserved, one.Origin.IsObserved ? null : one.Origin.Run)))
            {
                runs.TryAdd(run.Key, []);
                runs[run.Key][site.Id] = new Layers(site.Id, settings, choice).Combine([.. run]);
            }
        }

        Report(source);
        return [.. runs.Select(run => new CloudRun(run.Key.Run, run.Key.IsObserved, new(source, run.Value)))];
    }

    private void Report(string source)
    {
        choice.Tell(source);
        var all = sites.Zip(readings, (site, kept) => (site.Id, Kept: kept)).ToList();
        if (all.FindAll(site => site.Kept is { All.Count: 0, MissedKm: double.PositiveInfinity }) is [_, ..] outside)
        {
            settings.Warn($"{source}: outside the forecast's grid, and so with no reading: "
                + CloudDoubts.Names(outside.Select(site => site.Id)));
        }

        var far = all.FindAll(site => site.Kept is { All.Count: 0, MissedKm: { } km and < double.PositiveInfinity }
            && km > settings.MaxDistanceKm);
        if (far.Count > 0)
        {
            settings.Warn($"{source}: too far from every point of the forecast, and so with no reading: "
                + $"{CloudDoubts.Names(far.Select(site => site.Id))}; "
                + $"the first of them is {far[0].Kept.MissedKm:N0} km "
                + $"from one, and --max-distance is {settings.MaxDistanceKm} km");
        }

        if (all.FindAll(site => site.Kept.LeastShare < 0.99) is [var first, ..] partial)
        {
            settings.Warn($"{source}: the mean is over only a part of the outline: "
                + $"{CloudDoubts.Names(partial.Select(site => site.Id))}; "
                + $"{first.Kept.LeastShare:0%} of the first of them");
        }
    }
}
