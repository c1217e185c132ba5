using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the optional columns of a site. An empty cell leaves it with the settings' value.</summary>
internal sealed class SiteWishes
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

    private readonly WishCells cells;
    private readonly Dictionary<string, Column> uses;
    private readonly SiteHours hours;

    public SiteWishes(Table table, ReadSettings settings)
    {
        cells = new WishCells(table, settings);
        Column[] columns =
        [
            MinSeparation, MaxSeparation, ValueAtMin, ValueAtMax, Duration, Group, Priority, MinVisits, MaxVisits,
            VisitValue, QuotaValue, GoalEvery, GoalQuality,
        ];
        Array.ForEach(columns, column => table.Use(column));

        // Classes such as "high" have no worth that could be guessed.
        table.DropUnless(Priority, cell => cell.Any(char.IsDigit));
        (hours, uses) = (new SiteHours(table, settings), cells.FindUses());
    }

    public Site Add(Site site, Table.Row row)
    {
        site = site with
        {
            MinSeparationSeconds = cells.Seconds(row, MinSeparation),
            MaxSeparationSeconds = cells.Seconds(row, MaxSeparation),
            ValueAtMin = cells.Value(row, ValueAtMin),
            ValueAtMax = cells.Value(row, ValueAtMax),
            DurationSeconds = cells.Seconds(row, Duration),
            Group = row[Group].Length > 0 ? row[Group] : null,
            Priority = cells.Value(row, Priority) ?? 1,
            MinVisits = cells.Count(row, MinVisits) ?? 0,
            MaxVisits = cells.Count(row, MaxVisits),
            VisitValue = cells.Value(row, VisitValue) ?? 0,
            QuotaValue = cells.Value(row, QuotaValue),
            GoalEverySeconds = cells.Seconds(row, GoalEvery),
            GoalQuality = cells.Quality(row, GoalQuality),
            Uses = cells.Uses(row, uses),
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
}
