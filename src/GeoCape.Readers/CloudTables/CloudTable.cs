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
    private static readonly Column Cover = new("cover", CloudNames.Total);
    private static readonly Column Place = new("location_id", "locationid");

    private static readonly Column Scene = new(
        "scene", "sceneid", "scenename", "id", "name", "siteid", "site", "sitename", "stationid", "stationcode",
        "station", "stationname", "location", "place");

    private readonly ReadSettings settings = collector.Settings;
    private readonly SiteNames names = new(collector.Sites);

    /// <exception cref="NoCloudException">No row is the header of such a table.</exception>
    public void Read(IEnumerable<Sheet> sheets, string source) =>
        Read(Table.Find(sheets, Missing, out var nearest) ?? throw NoHeader(source, nearest.Columns, nearest.Header));

    public void Read(Table table)
    {
        if (Missing(table.Headings) is [_, ..] missing)
        {
            throw NoHeader(table.Source, missing, table.Headings);
        }

        var preamble = new Preamble(table, settings);
        var isLong = HasCover(table.Headings);
        if (isLong && settings.Variable is { } named)
        {
            table.Use(Cover, table.IndexOf(named));
        }
        else if (isLong)
        {
            table.Use(Cover);
        }

        var times = new ValidTimes(table, preamble, settings);
        if ((isLong ? ReadLong(table, preamble, times) : ReadWide(table, preamble, times)) == 0)
        {
            throw Refusal.Of(table.Source, "there are no readings below the header");
        }

        table.WarnOfUnused(settings.Warn, collector.UnusedColumns);
    }

    private List<Column> Missing(Heading[] header) =>
    [
        .. new[] { TimeColumns.Time }.Where(_ => !TimeColumns.AreIn(header)),
        .. new[] { Cover }.Where(_ => !HasCover(header)
            && (settings.Variable is not null || !header.Any(heading => names.OfColumn(heading) is not null))),
    ];

    private bool HasCover(Heading[] header) => settings.Variable is { } named
        ? header.Any(heading => heading.Text == named || (heading.Key != "" && heading.Key == Heading.Of(named).Key))
        : Cover.IsIn(header);

    private NoCloudException NoHeader(string source, List<Column> missing, Heading[] header) => new(
        source,
        $"no column is headed "
            + $"{TerminalText.Quote(missing[0] == Cover ? settings.Variable ?? Cover.Name : missing[0].Name)}; "
            + "the table needs a header row with scene, time, cover, or with time and a column for each scene"
            + CloudNames.Offer(header.Select(heading => heading.Text).Where(CloudNames.IsAboutCloud)
                .Where(_ => missing is [{ Name: "cover" }])));

    private int ReadLong(Table table, Preamble preamble, ValidTimes times)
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

        var scale = new CoverScale(table.UnitOf(Cover), settings);
        var (points, atPoints) = (new OrderedDictionary<(double Lat, double Lon), int>(), new List<PointReading>());
        var (known, strangers, count) = (new HashSet<int>(), new OrderedDictionary<string, bool>(), 0);
        foreach (var row in table.Rows())
        {
            count++;
            var site = hasNames ? names.Find(row[Scene]) : null;
            var above = preamble.Of(row[Place]);

            // A position above the header cannot be that of several scenes.
            var point = site is not null ? null : positions?.Read(row) ?? (hasNames ? null : above?.Position);
            if (site is null && point is null && row[Scene] == "")
            {
                throw hasNames
                    ? row.Refuse(Scene, "is empty")
                    : row.Refuse(Place, "is not among the places above the header");
            }

            var (time, origin) = times.Read(row, above?.Zone ?? "", point?.ToString() ?? row[Scene], point is not null);
            var cover = scale.Fraction(row[Cover], cause => row.Refuse(Cover, cause));
            if (site is { } index)
            {
                known.Add(index);
                collector.Offer(index, time, cover, origin, line: row.Line);
            }
            else if (point is { } at)
            {
                points.TryAdd(at, points.Count);
                atPoints.Add(new PointReading(points[at], time, cover, origin, row.Line));
            }
            else
            {
                strangers.TryAdd(row[Scene], true);
            }
        }

        if (points.Count > 0)
        {
            // A site that has rows of its own keeps them, however near another's point lies.
            collector.Offer([.. points.Keys], atPoints, except: known);
        }

        if (strangers.Count > 0)
        {
            settings.Warn($"{table.Source}: readings for {CloudDoubts.Names(strangers.Keys)} are ignored, "
                + $"as the list of sites has no such scene{names.Suggest(strangers.GetAt(0).Key, known)}");
        }

        // A table of scene, time and cover offers no choice to speak of.
        var heading = table.HeadingOf(Cover)!;
        if (points.Count > 0 || times.HasChoice || table.Headings.Count(one => CloudNames.IsAboutCloud(one.Text)) > 1)
        {
            collector.Chose($"the column {TerminalText.Quote(heading.Text)} in {scale.Unit}, {times.Description}");
        }

        scale.WarnIfMislabelled(table.Source);
        return count;
    }

    private int ReadWide(Table table, Preamble preamble, ValidTimes times)
    {
        var columns = new List<(Column Column, int Site, CoverScale Scale)>();
        foreach (var (index, heading) in table.Headings.Index().Where(heading => !table.IsUsed(heading.Index)))
        {
            if (names.OfColumn(heading) is var (site, unit))
            {
                var column = new Column($"column {index + 1}, {TerminalText.Quote(heading.Text)}:");
                columns.Add(columns.Exists(other => other.Site == site)
                    ? throw Refusal.Of(table.Source, $"two columns are headed {TerminalText.Quote(heading.Text)}")
                    : (column, site, new CoverScale(unit, settings)));
                table.Use(column, index);
            }
        }

        var count = 0;
        foreach (var row in table.Rows())
        {
            count++;
            var (time, origin) = times.Read(row, preamble.Of("")?.Zone ?? "", "", isSteady: true);
            foreach (var (column, site, scale) in columns)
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
