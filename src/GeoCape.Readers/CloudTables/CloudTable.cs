using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>
/// Reads cloud from a table: long, with a scene or a position in each row or above the header, or wide, with a column
/// for each scene.
/// </summary>
internal sealed class CloudTable(CloudCollector collector)
{
    private static readonly Column Cover = CoverColumns.Cover;
    private static readonly Column Place = new("location_id", "locationid");

    private static readonly Column Scene = new(
        "scene", "sceneid", "scenename", "id", "name", "siteid", "site", "sitename", "stationid", "stationcode",
        "station", "stationname", "location", "place", "icaoid", "icao");

    private readonly ReadSettings settings = collector.Settings;
    private readonly SiteNames names = new(collector.Sites);

    /// <exception cref="NoCloudException">No row is the header of such a table.</exception>
    public void Read(IEnumerable<Sheet> sheets, string source) =>
        Read(Table.Find(sheets, Missing, out var nearest) ?? throw NoHeader(source, nearest.Columns, nearest.Header));

    public void Read(Table first)
    {
        if (Missing(first.Headings) is [_, ..] missing)
        {
            throw NoHeader(first.Source, missing, first.Headings);
        }

        // Open-Meteo writes a table for each step, the finest first.
        var preamble = new Preamble(first, settings);
        foreach (var (rank, table) in first.WithThoseBelow().Where(table => Missing(table.Headings) is []).Index())
        {
            var covers = IsLong(table.Headings) ? new CoverColumns(table, settings) : null;
            var times = new ValidTimes(table, preamble, settings) { Rank = rank };
            if ((covers is null ? ReadWide(table, preamble, times) : ReadLong(table, covers, preamble, times)) == 0)
            {
                throw Refusal.Of(table.Source, "there are no readings below the header");
            }

            table.WarnOfUnused(settings.Warn, collector.UnusedColumns);
        }
    }

    private List<Column> Missing(Heading[] header) =>
    [
        .. new[] { TimeColumns.Time }.Where(_ => !TimeColumns.AreIn(header)),
        .. new[] { Cover }.Where(_ => !IsLong(header)
            && (settings.Variable is not null || !header.Any(heading => names.OfColumn(heading) is not null))),
    ];

    private bool IsLong(Heading[] header) => CoverColumns.AreIn(header, settings);

    private NoCloudException NoHeader(string source, List<Column> missing, Heading[] header) => new(
        source,
        $"no column is headed "
            + $"{TerminalText.Quote(missing[0] == Cover ? settings.Variable ?? Cover.Name : missing[0].Name)}; "
            + "the table needs a header row with scene, time, cover, or with time and a column for each scene"
            + CloudNames.Offer(header.Select(heading => heading.Text).Where(CloudNames.IsAboutCloud)
                .Where(_ => missing is [{ Name: "cover" }])));

    private int ReadLong(Table table, CoverColumns covers, Preamble preamble, ValidTimes times)
    {
        var positions = Positions.HasBothColumns(table.Headings) ? new Positions(table, settings) : null;
        var hasNames = table.Use(Scene);
        _ = preamble.HasPlaces && table.Use(Place);
        if (!hasNames && positions is null && !preamble.HasPlaces)
        {
            throw new NoCloudException(
                table.Source,
                "no column is headed 'scene'; the table needs a header row with scene, or with lat and lon, "
                    + "or a position in degrees above the header");
        }

        var (points, placeless) = (new PointSet(table.Source, collector), new List<int>());
        var (known, strangers, count) = (new HashSet<int>(), new OrderedDictionary<string, bool>(), 0);
        foreach (var row in table.Rows())
        {
            count++;
            var site = hasNames ? names.Find(row[Scene]) : null;
            var above = preamble.Of(row[Place]);

            // A position above the header cannot be that of several scenes.
            (double Lat, double Lon)? point;
            try
            {
                point = site is not null ? null : positions?.Read(row) ?? (hasNames ? null : above?.Position);
            }
            catch (BadInputException) when (covers.AreReports)
            {
                // The world's reports always include some from stations whose place is not known.
                placeless.Add(row.Line);
                continue;
            }

            if (site is null && point is null && row[Scene] == "")
            {
                throw hasNames
                    ? row.Refuse(Scene, "is empty")
                    : row.Refuse(Place, "is not among the places above the header");
            }

            var (time, origin) = times.Read(row, above?.Zone ?? "", point?.ToString() ?? row[Scene], point is not null);
            foreach (var (cover, own) in covers.Read(row, origin))
            {
                if (site is { } index)
                {
                    known.Add(index);
                    if (collector.Wants(own))
                    {
                        collector.Offer(index, time, cover, own, line: row.Line);
                    }
                }
                else if (point is { } at)
                {
                    points.Add(at, new PointReading(time, cover, own, row.Line));
                }
                else
                {
                    strangers.TryAdd(row[Scene], true);
                }
            }
        }

        if (placeless.Count > 0)
        {
            settings.Warn($"{table.Source}: passing over {Wording.Count(placeless.Count, "report")} with no position "
                + $"on the globe, the first on {table.NameOf(placeless[0])}");
        }

        if (points.Count > 0)
        {
            // A site that has rows of its own keeps them, however near another's point lies.
            points.Finish(except: known);
        }

        if (strangers.Count > 0)
        {
            settings.Warn($"{table.Source}: readings for {CloudDoubts.Names(strangers.Keys)} are ignored, "
                + $"as the list of sites has no such scene{names.Suggest(strangers.GetAt(0).Key, known)}");
        }

        // A table of scene, time and cover offers no choice to speak of.
        if (points.Count > 0 || times.HasChoice || table.Headings.Count(one => CloudNames.IsAboutCloud(one.Text)) > 1)
        {
            collector.Chose($"{covers.Description}, {times.Description}");
        }

        covers.WarnIfMislabelled();
        return count;
    }

    private int ReadWide(Table table, Preamble preamble, ValidTimes times)
    {
        var known = new HashSet<int>();
        var columns = new List<(Column Column, int Site, CoverScale Scale)>();
        foreach (var (index, heading) in table.Headings.Index().Where(heading => !table.IsUsed(heading.Index)))
        {
            if (names.OfColumn(heading) is var (site, unit))
            {
                var column = new Column($"column {index + 1}, {TerminalText.Quote(heading.Text)}:");
                columns.Add(!known.Add(site)
                    ? throw Refusal.Of(table.Source, $"two columns are headed {TerminalText.Quote(heading.Text)}")
                    : (column, site, new CoverScale(unit, settings, table.Source)));
                table.Use(column, index);
            }
        }

        if (table.HasMoreRowsThan(CloudCollector.MostReadingsInFile / Math.Max(1, columns.Count)))
        {
            CloudCollector.Expect(table.Source, double.PositiveInfinity);
        }

        var count = 0;
        foreach (var row in table.Rows())
        {
            count++;
            var (time, origin) = times.Read(row, preamble.Of("")?.Zone ?? "", "", isSteady: true);
            foreach (var (column, site, scale) in collector.Wants(origin) ? columns : [])
            {
                var cover = scale.Fraction(row[column], cause => row.Refuse(column, cause));
                collector.Offer(site, time, cover, origin, line: row.Line);
            }
        }

        if (times.HasChoice)
        {
            collector.Chose($"a column for each of {Wording.Count(columns.Count, "scene")}, {times.Description}");
        }

        return count;
    }
}
