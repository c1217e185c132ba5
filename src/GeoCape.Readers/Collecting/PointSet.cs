using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Collecting;

/// <summary>Gathers the readings at one file's own points, which are stations or the nodes of a grid.</summary>
internal sealed class PointSet(string source, CloudCollector collector)
{
    private readonly OrderedDictionary<(double Lat, double Lon), List<PointReading>> points = [];

    public int Count => points.Count;

    public void Add((double Lat, double Lon) point, PointReading reading)
    {
        var readings = points.GetValueOrDefault(point) ?? (points[point] = []);
        if (collector.Wants(reading.Origin))
        {
            readings.Add(reading);
        }
    }

    /// <summary>Hands the readings on to the sites that they reach.</summary>
    /// <param name="except">Sites that have readings of their own.</param>
    public void Finish(HashSet<int>? except = null)
    {
        var grid = (IGrid?)LatLonGrid.Through([.. points.Keys]) ?? StationsAt([.. points.Keys]);
        var footprints = collector.Place(grid);
        var sites = Enumerable.Range(0, collector.Sites.Count).Except(except ?? []).ToHashSet();

        // Stations report at their own minutes, so there is no moment at which to take a mean over them.
        var isObserved = points.Values.Any(readings => readings is [{ Origin.IsObserved: true }, ..]);
        if (!isObserved)
        {
            OfferMeans(footprints, sites);
        }

        if (isObserved || grid is Stations)
        {
            OfferOtherTimes(sites, site => isObserved ? -1 : grid.CellAt(site.Lat, site.Lon));
        }
    }

    private Stations StationsAt(List<(double Lat, double Lon)> places) => new(
        [.. places.Select(place => place.Lat)],
        [.. places.Select(place => place.Lon)],
        collector.Settings.MaxDistanceKm);

    private void OfferMeans(Footprints footprints, HashSet<int> sites)
    {
        var uses = footprints.Uses.Where(use => sites.Contains(use.Site)).ToLookup(use => use.Site);
        CloudCollector.Expect(
            source, uses.Sum(ofSite => ofSite.Max(use => (double)points.GetAt(use.Cell).Value.Count)));
        var numbered = footprints.Cells.ToDictionary(cell => cell, Numbered);
        foreach (var ofSite in uses)
        {
            var tallies = new Dictionary<(DateTimeOffset Time, Origin Origin, int Repeat), Tally>();
            foreach (var (cell, _, share) in ofSite)
            {
                foreach (var (reading, repeat) in numbered[cell])
                {
                    var tally = tallies.GetValueOrDefault((reading.Time, reading.Origin, repeat));
                    tally.Add(reading.Cover, share);
                    tallies[(reading.Time, reading.Origin, repeat)] = tally;
                }
            }

            foreach (var ((time, origin, _), tally) in tallies)
            {
                collector.Offer(ofSite.Key, time, tally, origin, footprints.Spots[ofSite.Key]);
            }
        }
    }

    /// <summary>A point's readings, each with the number of earlier ones that differ at its time.</summary>
    private List<(PointReading Reading, int Repeat)> Numbered(int point)
    {
        var ((lat, lon), readings) = points.GetAt(point);
        var numbered = new List<(PointReading, int)>();
        foreach (var alike in readings.GroupBy(reading => (reading.Time, reading.Origin)))
        {
            var different = alike.DistinctBy(reading => reading.Cover).ToList();
            if (different is [var first, { Line: > 0 } second, ..])
            {
                throw MemberMean.TwoRows($"the point {lat}, {lon}", first.Origin, first.Time, second.Line, first.Line);
            }

            numbered.AddRange(different.Select((reading, repeat) => (reading, repeat)));
        }

        return numbered;
    }

    /// <summary>A farther station may have times or runs that the nearest lacks.</summary>
    private void OfferOtherTimes(HashSet<int> sites, Func<Core.Forecast.Site, int> offeredTo)
    {
        var offered = sites.ToDictionary(site => site, site => offeredTo(collector.Sites[site]));
        var alikes = Enumerable.Range(0, points.Count).GroupBy(point => points.GetAt(point).Value
            .Sum(reading => (long)HashCode.Combine(reading.Time, reading.Origin.Run)));
        foreach (var alike in alikes.Select(alike => alike.ToList()))
        {
            var stations = StationsAt(alike.ConvertAll(point => points.GetAt(point).Key));
            foreach (var (site, done) in offered.Where(one => alike.BinarySearch(one.Value) < 0))
            {
                var (lat, lon) = (collector.Sites[site].Lat, collector.Sites[site].Lon);
                if (stations.CellAt(lat, lon) is >= 0 and var near)
                {
                    var spot = stations.SpotNear(lat, lon);

                    // It must not pass for the site's own place beside a station that is nearer still.
                    spot ??= done < 0 ? null : new Spot(lat, lon, 0.5);
                    foreach (var (time, cover, origin, line) in points.GetAt(alike[near]).Value)
                    {
                        collector.Offer(site, time, cover, origin, spot, line);
                    }
                }
            }
        }
    }
}
