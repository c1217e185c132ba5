using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Core.Forecast;

/// <summary>Reads cloud cover by scene and time.</summary>
internal sealed partial class CloudTable(CsvTable table, BuildSettings settings, Action<string> warn)
{
    private static readonly CsvColumn Scene = new("scene", true, "sceneid", "scenename", "id", "name");
    private static readonly CsvColumn Time = new("time", true, "validtime", "datetime", "timestamp", "date");
    private static readonly CsvColumn Date = new("date", false, "day");
    private static readonly CsvColumn Cover = new("cover", true, "cloudcover", "cloudfraction", "cloud", "clouds");

    /// <summary>The same few times recur for every scene.</summary>
    private readonly Dictionary<string, DateTimeOffset> knownTimes = [];
    private DateOrder? order = settings.DateOrder;

    public static CsvColumn[] Columns { get; } = [Scene, Time, Date, Cover];

    public static string[] Units { get; } = ["fraction", "percent", "tenths", "oktas"];

    /// <summary>The readings of each scene that the table names.</summary>
    public Dictionary<string, CloudSeries> Read()
    {
        var readings = new Dictionary<string, Dictionary<DateTimeOffset, (double? Cover, int Line)>>();
        foreach (var row in table.Rows())
        {
            var scene = row[Scene].Length > 0 ? row[Scene] : throw row.Refuse(Scene, "is empty");
            var (time, cover) = (ReadTime(row), ReadCover(row));
            var ofScene = readings.GetValueOrDefault(scene) ?? (readings[scene] = []);
            if (!ofScene.TryAdd(time, (cover, row.Line)) && ofScene[time].Cover != cover)
            {
                throw Refusal.AtLine(
                    table.Source,
                    row.Line,
                    $"scene {TerminalText.Quote(scene)} has another cover for {IsoTime.Format(time)} on "
                        + $"line {ofScene[time].Line}");
            }
        }

        return readings.Count == 0
            ? throw Refusal.Of(table.Source, "there are no readings below the header")
            : readings.ToDictionary(
                scene => scene.Key, scene => new CloudSeries(scene.Value.Select(at => (at.Key, at.Value.Cover))));
    }

    /// <summary>A time of day takes its date from a column of its own.</summary>
    private static string TimeText(CsvTable.Row row) =>
        row[Date].Length > 0 && TimeOfDay().IsMatch(row[Time]) ? $"{row[Date]} {row[Time]}" : row[Time];

    [GeneratedRegex("^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex TimeOfDay();

    /// <summary>What a heading such as "time (EDT)", "time (local)" or "time (UTC-5)" has in its brackets.</summary>
    [GeneratedRegex(@"^(local|(?!gmt|ut$)[a-z]{1,3}t$|(utc|gmt) *[-+\u2212][0:]*[1-9])")]
    private static partial Regex OtherZone();

    private DateTimeOffset ReadTime(CsvTable.Row row)
    {
        var text = TimeText(row);
        var column = text == row[Time] ? Time : Date;
        if (knownTimes.TryGetValue(text, out var known))
        {
            return known;
        }

        if (TypedTimes.Parse(text, DateOrder.Dmy) != TypedTimes.Parse(text, DateOrder.Mdy))
        {
            order ??= OrderShownByTable()
                ?? throw row.Refuse(
                    column, "may have the day or the month first; settle it with --date-order dmy or mdy");
        }

        var (time, hasOffset) = TypedTimes.Parse(text, order ?? DateOrder.Dmy) ?? throw row.Refuse(
            column,
            TypedTimes.ParseUnambiguous(text) is null
                ? (column == Date ? $"at {TerminalText.Quote(row[Time])} " : "") + $"is not {TypedTimes.Example}"
                : $"does not have the {(order == DateOrder.Dmy ? "day" : "month")} first, "
                    + "as other rows or --date-order say");
        if (!hasOffset && OtherZone().IsMatch(table.UnitOf(Time)))
        {
            throw row.Refuse(
                Time, "has no offset, and its heading says that it is not UTC; end each time with one, such as -04:00");
        }

        if (!hasOffset && table.UnitOf(Time) is not ("utc" or "gmt" or "z"))
        {
            warn(TypedTimes.NoOffsetWarning);
        }

        return knownTimes[text] = time;
    }

    /// <summary>One date such as 15/07/2025 settles the order for all.</summary>
    private DateOrder? OrderShownByTable() => table.Rows()
        .Select(TimeText)
        .Distinct()
        .Select(text => (TypedTimes.Parse(text, DateOrder.Dmy), TypedTimes.Parse(text, DateOrder.Mdy)) switch
        {
            (not null, null) => DateOrder.Dmy,
            (null, not null) => DateOrder.Mdy,
            _ => (DateOrder?)null,
        })
        .FirstOrDefault(shown => shown is not null);

    /// <returns>From 0 to 1; null where the cell says that there is no reading.</returns>
    private double? ReadCover(CsvTable.Row row)
    {
        if (row[Cover].ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL")
        {
            return null;
        }

        var (number, ownUnit) = TypedNumbers.WithUnit(row[Cover]);
        var unit = ownUnit.Length > 0 ? ownUnit : settings.CoverUnit ?? table.UnitOf(Cover);
        var overcast = unit switch
        {
            "%" or "percent" or "pct" => 100,
            "tenths" => 10,
            "oktas" or "okta" => 8,
            "fraction" => 1,
            _ when ownUnit.Length > 0 => double.NaN,
            _ when number > 1 => throw row.Refuse(
                Cover, "is above 1 and has no unit; settle it with --cover-unit percent, tenths or oktas"),
            _ => 1,
        };
        return number / overcast is >= 0 and <= 1 and var cover
            ? cover
            : throw row.Refuse(Cover, "is not a cover between clear and overcast, such as 0.4 or 40%");
    }
}
