using System.Text.RegularExpressions;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads a site's earliest and latest times: each a moment, a date, or a time on every day.</summary>
internal sealed partial class SiteHours
{
    private static readonly Column Earliest = new(
        "earliest", "earliesttime", "earlieststart", "notbefore", "windowstart", "starttime", "start", "from");

    private static readonly Column Latest = new(
        "latest", "latesttime", "latestend", "notafter", "deadline", "windowend", "endtime", "end", "to", "until");

    private static readonly Column Zone = new("timeZone", "tz", "utcoffset", "gmtoffset");

    private readonly TimeReader earliest, latest;

    public SiteHours(Table table, ReadSettings settings)
    {
        foreach (var limit in new[] { Earliest, Latest })
        {
            // Station lists use these everyday words for the years of service.
            if (table.Use(limit) && table.HeadingOf(limit)!.Key is "start" or "from" or "end" or "to" or "until")
            {
                table.DropUnless(limit, cell => cell.Contains(':') || TimeOfDay().IsMatch(cell));
            }
        }

        if (table.Has(Earliest) || table.Has(Latest))
        {
            table.Use(Zone);
        }

        earliest = new TimeReader(table, Earliest, settings, row => row[Earliest]);
        latest = new TimeReader(table, Latest, settings, row => EndOf(row[Latest]));
    }

    public Site Add(Site site, Table.Row row)
    {
        var (first, last) = (Limit(row, Earliest, earliest), Limit(row, Latest, latest));
        return (first as TimeLimit.Once)?.Time > (last as TimeLimit.Once)?.Time
            ? throw row.Refuse(Latest, "is before the earliest time")
            : site with { Earliest = first, Latest = last };
    }

    /// <summary>A last date includes its day.</summary>
    private static string EndOf(string time) =>
        Enum.GetValues<DateOrder>().Any(order => TypedTimes.Parse($"{time} 24:00", order) is not null)
            ? $"{time} 24:00"
            : time;

    private static TimeLimit? Limit(Table.Row row, Column column, TimeReader times)
    {
        if (TimeOfDay().Match(row[column]) is not { Success: true, Groups: var parts })
        {
            return row[column] == "" ? null : new TimeLimit.Once(times.Read(row, row[Zone]));
        }

        var clock = $"{parts["hour"]}{(parts["rest"].Success ? parts["rest"] : ":00")} {parts["half"]}";
        var time = TypedTimes.Parse($"2000-01-01 {clock}", default) ?? throw row.Refuse(column, "is not a time of day");
        var zone = parts["zone"].Value;
        return new TimeLimit.Daily(
            time.Time.TimeOfDay, Zones.Find(zone) ?? times.ZoneOf(row, zone.Length > 0 ? zone : row[Zone]));
    }

    [GeneratedRegex(
        @"^(?<hour>[0-9]{1,2})((?<rest>(:[0-9]{2}){1,2}) ?(?<half>[ap]m)?| ?(?<half>[ap]m)) *(?<zone>[-+a-z]\S*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();
}
