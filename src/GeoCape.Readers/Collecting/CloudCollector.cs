using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Collecting;

/// <summary>Takes readings from any number of files, and keeps only what the sites need.</summary>
internal sealed class CloudCollector(IReadOnlyList<Site> sites, ReadSettings settings)
{
    public const int MostReadings = 20_000_000;

    private readonly SiteReadings[] readings = [.. sites.Select(_ => new SiteReadings())];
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

    public Footprints Place(IGrid grid)
    {
        var footprints = new Footprints(sites, grid);
        foreach (var (site, km) in readings.Zip(footprints.Km))
        {
            site.MissedKm = Math.Min(site.MissedKm ?? km, km);
        }

        return footprints;
    }

    /// <exception cref="BadInputException">A table has another cover for the same site and time.</exception>
    public void Offer(int site, DateTimeOffset time, double? cover, Origin origin, double km = 0, int line = 0)
    {
        if (!Wants(origin))
        {
            return;
        }

        count -= readings[site].Count;
        var rival = readings[site].Offer(time, cover, origin, km, line);
        if ((count += readings[site].Count) > MostReadings)
        {
            throw Refusal.Of(origin.Source, $"more readings for these scenes than the limit of {MostReadings:N0}");
        }

        if (rival is var (other, otherLine))
        {
            var reading = new PointReading(0, time, cover, origin, line);
            Clash($"scene {TerminalText.Quote(sites[site].Id)}", reading, other, otherLine);
        }
    }

    /// <summary>Takes one time's means over the sites.</summary>
    public void Offer(Footprints footprints, ReadOnlySpan<Tally> tallies, DateTimeOffset time, Origin origin)
    {
        foreach (var site in footprints.Reached)
        {
            Offer(site, tallies[site], time, origin, footprints.Km[site]);
        }
    }

    /// <summary>Takes readings at a file's own points, which are stations or the nodes of a grid.</summary>
    public void Offer(
        IReadOnlyList<(double Lat, double Lon)> points, IEnumerable<PointReading> atPoints, HashSet<int>? except = null)
    {
        var footprints = Place((IGrid?)LatLonGrid.Through(points) ?? new Stations(
            [.. points.Select(point => point.Lat)], [.. points.Select(point => point.Lon)], settings.MaxDistanceKm));
        var distinct = new Dictionary<(int Point, DateTimeOffset Time, Origin Origin), PointReading>();
        foreach (var reading in atPoints.Where(one => Wants(one.Origin) && footprints.UsersOf(one.Point).Count > 0))
        {
            var key = (reading.Point, reading.Time, reading.Origin);
            if (distinct.TryGetValue(key, out var rival) && rival.Cover != reading.Cover)
            {
                Clash($"the point {points[key.Point].Lat}, {points[key.Point].Lon}", reading, rival.Origin, rival.Line);
            }

            distinct[key] = reading;
        }

        var tallies = new Dictionary<(int Site, DateTimeOffset Time, Origin Origin), Tally>();
        foreach (var reading in distinct.Values)
        {
            foreach (var (site, share) in footprints.UsersOf(reading.Point))
            {
                var tally = tallies.GetValueOrDefault((site, reading.Time, reading.Origin));
                tally.Add(reading.Cover, share);
                tallies[(site, reading.Time, reading.Origin)] = tally;
            }
        }

        foreach (var ((site, time, origin), tally) in tallies.Where(one => except?.Contains(one.Key.Site) != true))
        {
            Offer(site, tally, time, origin, footprints.Km[site]);
        }
    }

    /// <summary>Says what was chosen and which sites went without, and gives the forecast.</summary>
    public CloudForecast Finish(string source)
    {
        choice.Tell(source, readings);
        var all = sites.Zip(readings, (site, kept) => (site.Id, Kept: kept)).ToList();
        if (all.FindAll(site => site.Kept is { Count: 0, MissedKm: double.PositiveInfinity }) is [_, ..] outside)
        {
            settings.Warn($"{source}: outside the forecast's grid, and so with no reading: "
                + CloudDoubts.Names(outside.Select(site => site.Id)));
        }

        var far = all.FindAll(site => site.Kept is { Count: 0, MissedKm: { } km and < double.PositiveInfinity }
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

        return new CloudForecast(source, all.Where(site => site.Kept.Count > 0).ToDictionary(
            site => site.Id,
            site => new CloudSeries(
                site.Kept.All.Select(one => (one.Time, one.Cover)),
                site.Kept.All.All(one => one.Origin.IsSteady),
                settings.Hold)));
    }

    private void Offer(int site, Tally tally, DateTimeOffset time, Origin origin, double km)
    {
        readings[site].LeastShare = Math.Min(readings[site].LeastShare, tally.Mean is null ? 1 : tally.Share);
        Offer(site, time, tally.Mean, origin, km);
    }

    private void Clash(string place, PointReading reading, Origin rival, int rivalLine)
    {
        var source = reading.Origin.Source;
        if (rival.Source == source && reading.Line > 0)
        {
            throw Refusal.AtLine(
                source,
                reading.Line,
                $"{place} has another cover for {IsoTime.Format(reading.Time)} on line {rivalLine}");
        }

        settings.Warn(rival.Source == source
            ? $"{source}: it has two covers for one place and time; the later in the file is used"
            : $"{source}: it overlaps {rival.Source} and differs, and neither is of a newer run; this one is used");
    }
}
