using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the optional columns of a site. An empty cell leaves it with the settings' value.</summary>
internal sealed partial class SiteWishes
{
    private static readonly Column MinSeparation = new("minSeparation", "minimumseparation", "minsep");
    private static readonly Column MaxSeparation = new("maxSeparation", "maximumseparation", "maxsep");
    private static readonly Column ValueAtMin = new("valueAtMin");
    private static readonly Column ValueAtMax = new("valueAtMax");
    private static readonly Column Duration = new("duration");
    private static readonly Column Group = new("group");
    private static readonly Column Priority = new("priority", "weight", "importance", "prio", "priorityweight");
    private static readonly Column MinVisits =
        new("minVisits", [.. Visits("min", "minimum", "least", "required"), "quota"]);
    private static readonly Column MaxVisits = new("maxVisits", Visits("max", "maximum", "most"));
    private static readonly Column QuotaValue = new("quotaValue", "quotabonus");
    private static readonly Column GoalEvery = new("goalEvery", "goalinterval", "goalperiod");
    private static readonly Column GoalQuality = new("goalQuality", "goalminquality");

    private static readonly Column VisitValue =
        new("visitValue", "valuepervisit", "valueofavisit", "visitsvalue", "observationvalue", "valueperobservation");

    private readonly Table table;
    private readonly ReadSettings settings;
    private readonly SiteHours hours;

    public SiteWishes(Table table, ReadSettings settings)
    {
        (this.table, this.settings) = (table, settings);
        Column[] columns =
        [
            MinSeparation, MaxSeparation, ValueAtMin, ValueAtMax, Duration, Group, Priority, MinVisits, MaxVisits,
            VisitValue, QuotaValue, GoalEvery, GoalQuality,
        ];
        Array.ForEach(columns, column => table.Use(column));

        // Classes such as "high" have no worth that could be guessed.
        table.DropUnless(Priority, cell => cell.Any(char.IsDigit));
        hours = new SiteHours(table, settings);
    }

    public Site Add(Site site, Table.Row row)
    {
        site = site with
        {
            MinSeparationSeconds = Seconds(row, MinSeparation),
            MaxSeparationSeconds = Seconds(row, MaxSeparation),
            ValueAtMin = Value(row, ValueAtMin),
            ValueAtMax = Value(row, ValueAtMax),
            DurationSeconds = Seconds(row, Duration),
            Group = row[Group].Length > 0 ? row[Group] : null,
            Priority = Value(row, Priority) ?? 1,
            MinVisits = Count(row, MinVisits) ?? 0,
            MaxVisits = Count(row, MaxVisits),
            VisitValue = Value(row, VisitValue) ?? 0,
            QuotaValue = Value(row, QuotaValue),
            GoalEverySeconds = Seconds(row, GoalEvery),
            GoalQuality = Share(row, GoalQuality),
        };
        return site.MinVisits > site.MaxVisits
            ? throw row.Refuse(MinVisits, $"is above maxVisits, {site.MaxVisits}")
            : hours.Add(site, row);
    }

    private static string[] Visits(params string[] words) =>
    [
        .. from word in words
           from thing in (string[])["visits", "observations", "obs", "images", "looks"]
           from key in (string[])[word + thing, thing + word, $"{word}numberof{thing}", $"at{word}{thing}"]
           from period in (string[])["", "perday", "day"]
           select key + period,
    ];

    private static int? Count(Table.Row row, Column column) => row[column] == "" ? null
        : TypedNumbers.Number(row[column]) is >= 0 and <= Limits.Visits and var count && double.IsInteger(count)
            ? (int)count
        : throw row.Refuse(column, $"is not a whole number from 0 to {Limits.Visits:N0}");

    private double? Share(Table.Row row, Column column)
    {
        var (number, unit) = TypedNumbers.WithUnit(row[column]);
        var share = (unit.Length > 0 ? unit : table.UnitOf(column)) switch
        {
            "%" or "percent" or "pct" => number / 100,
            _ => unit.Length == 0 ? number : null,
        };
        return row[column] == "" || share is >= 0 and <= 1
            ? share
            : throw row.Refuse(column, "is not a quality from 0 to 1, such as 0.8 or 80%");
    }

    [GeneratedRegex("^[1-9][0-9]{0,2}(?<mark>[.,])[0-9]{3}$")]
    private static partial Regex LikeThousands();

    private double? Value(Table.Row row, Column column) => row[column] switch
    {
        "" => null,
        var text when !table.HasOnlyData
            && LikeThousands().Match(text).Groups["mark"].Value == (table.HasDecimalCommas ? "." : ",") =>
            throw row.Refuse(column, "may be thousands or a decimal; drop the mark, or add a 0 to the decimals"),
        var text => TypedNumbers.Number(text) is >= 0 and <= Limits.Value and var value
            ? value
            : throw row.Refuse(column, $"is not a number of 0 or more, up to {Limits.Value:N0}"),
    };

    private double? Seconds(Table.Row row, Column column)
    {
        if (row[column].Length == 0)
        {
            return null;
        }

        var (number, ownUnit) = TypedNumbers.WithUnit(row[column]);
        var seconds = number * (ownUnit.Length > 0 ? ownUnit : settings.TimeUnit ?? table.UnitOf(column)) switch
        {
            "slot" or "slots" => settings.SlotSeconds,
            "" when number is not null =>
                throw row.Refuse(column, $"has no unit; write {number}m or {number} slots, or give --time-unit"),
            var unit => Lengths.SecondsIn(unit),
        };
        return seconds > 0
            ? seconds
            : throw row.Refuse(column, "is not a length of time such as 90s, 60m, 2h or 3 slots");
    }
}
