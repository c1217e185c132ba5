using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>
/// What the rows above a header say of position and zone: Open-Meteo's table of places, TMY3's line about its
/// station, or notes such as "Time zone: UTC-5".
/// </summary>
internal sealed partial class Preamble
{
    /// <summary>
    /// An offset outranks a zone's name, as Open-Meteo keeps one offset across a change of the clocks.
    /// </summary>
    private static readonly string[] ZoneKeys =
    [
        "utcoffsetseconds", "utcoffset", "gmtoffset", "utcoffsethours", "tzoffset", "timezoneoffset", "timezone",
        "timezonename", "tz", "tzname", "zone",
    ];

    private readonly Dictionary<string, Place> places = [];

    public Preamble(Table table, ReadSettings settings)
    {
        var rows = table.Above.Where(row => row.Cells.Any(cell => cell != "")).ToList();
        var start = rows.FindIndex(row => Array.ConvertAll(row.Cells, Heading.Of) is var header
            && (Positions.HasBothColumns(header) || header.Count(IsZone) > 1
                || (header.Any(IsZone) && !row.Cells.Any(cell => Zones.Find(cell) is not null))));
        if (start >= 0 && start < rows.Count - 1)
        {
            // Another table may follow the places, after a blank line.
            var end = Enumerable.Range(start + 2, rows.Count - start - 2)
                .FirstOrDefault(at => rows[at].Line > rows[at - 1].Line + 1 && !rows[at].Cells.Any(IsNumber), -1);
            ReadPlaces(new Table(new Sheet(table.Source, end < 0 ? rows : rows[..end]), rows[start], []), settings);
        }
        else if (rows is [.., { Cells: [_, _, _, var zone, var lat, var lon, _, ..] }]
            && table.Headings.Any(heading => heading.Key == "totcld")
            && (TypedNumbers.Number(lat), TypedNumbers.Number(lon))
                is ( >= -90 and <= 90, >= -180 and <= 180) and var at)
        {
            (places[""], IsTypicalYear) = (new Place((at.Item1!.Value, at.Item2!.Value), zone), true);
        }
        else
        {
            ReadNotes(rows);
        }
    }

    public static Column Zone { get; } = new("time zone", ZoneKeys);

    public bool HasPlaces => places.Values.Any(place => place.Position is not null);

    /// <summary>Whether its months come from different years, and stand for any year.</summary>
    public bool IsTypicalYear { get; }

    /// <param name="id">A row's location_id; empty where the table has no such column.</param>
    public Place? Of(string id) =>
        places.GetValueOrDefault(id) ?? (places.Count == 1 && id == "" ? places.Values.First() : null);

    private static bool IsNumber(string cell) => TypedNumbers.Number(cell) is not null;

    private static bool IsZone(Heading heading) => ZoneKeys.Contains(heading.Key);

    [GeneratedRegex(@"^\W*(?<key>[^:=]{1,30})[:=](?<value>.+)$")]
    private static partial Regex Note();

    [GeneratedRegex(
        @"\btimes? (are |is )?(given )?(in )?(?<zone>(UTC|GMT)\S*|[A-Z]{1,3}T\b|\w+/\S+|local)"
            + @"|\b(?<zone>(UTC|GMT) ?[-+\u2212][0-9:]+)",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimesAreIn();

    private void ReadPlaces(Table table, ReadSettings settings)
    {
        var id = new Column("location_id", "locationid");
        var positions = Positions.HasBothColumns(table.Headings) ? new Positions(table, settings) : null;
        var hasIds = table.Use(id);
        table.Use(Zone);
        foreach (var row in hasIds ? table.Rows() : table.Rows().Take(1))
        {
            places[row[id]] = new Place(positions?.Read(row), row[Zone]);
        }
    }

    private void ReadNotes(List<Record> rows)
    {
        var notes = new Dictionary<string, string>();
        foreach (var cells in rows.Select(row => row.Cells).Where(cells => cells[0].Length < 500))
        {
            if (Note().Match(cells[0]) is { Success: true, Groups: var parts })
            {
                notes.TryAdd(Heading.Of(parts["key"].Value.Trim()).Key, parts["value"].Value.Trim());
            }
            else if (cells is [var key, [_, ..] value, ..])
            {
                notes.TryAdd(Heading.Of(key.TrimEnd(':')).Key, value);
            }

            if (TimesAreIn().Match(cells[0]).Groups["zone"].Value.TrimEnd('.', ')') is var said
                && (said == "local" || Zones.Find(said) is not null))
            {
                notes.TryAdd("zone", said);
            }
        }

        var (lat, lon) = (Angles.One(First(Positions.Lat.Keys))?.Signed, Angles.One(First(Positions.Lon.Keys))?.Signed);
        places[""] = new Place(
            lat is >= -90 and <= 90 && lon is >= -180 and <= 360 ? (lat.Value, lon.Value) : null, First(ZoneKeys));

        string First(IEnumerable<string> keys) =>
            keys.Select(notes.GetValueOrDefault).FirstOrDefault(note => note is not null) ?? "";
    }

    /// <param name="Position">Null where none is given.</param>
    /// <param name="Zone">Empty where none is given.</param>
    internal sealed record Place((double Lat, double Lon)? Position, string Zone);
}
