using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads requests for images of sites, and for tasks.</summary>
internal sealed class RequestTable
{
    private static readonly Column Id = new("id", "requestid", "request", "name", "requestname");
    private static readonly Column Scene = new("scene", "site", "sceneid", "siteid", "sitename", "target", "station");
    private static readonly Column MinQuality = new("minQuality", "minimumquality", "leastquality", "quality");
    private static readonly Column Penalty = new("penalty", "penaltypervisit");
    private static readonly Column Required = new("required", "isrequired", "mandatory", "must");
    private static readonly Column Duration = new("duration");
    private static readonly Column Satellite = new("satellite", "instrument", "spacecraft");

    private static readonly Column Visits = new(
        "visits", "minvisits", "numberofvisits", "images", "numberofimages", "observations", "looks", "count");

    private readonly Table table;
    private readonly WishCells cells;
    private readonly SiteHours hours;
    private readonly Dictionary<string, Column> uses;

    private RequestTable(Table table, ReadSettings settings)
    {
        (this.table, cells) = (table, new WishCells(table, settings));
        Array.ForEach([Id, Scene, Visits, MinQuality, Penalty, Required, Duration, Satellite], one => table.Use(one));
        (hours, uses) = (new SiteHours(table, settings), cells.FindUses());
    }

    public static List<SiteRequest> Read(IEnumerable<Sheet> sheets, string source, ReadSettings settings) => Read(
        Table.Find(sheets, Missing, out var nearest) ?? throw NoHeader(source, nearest.Columns[0], nearest.Header),
        settings);

    public static List<SiteRequest> Read(Table table, ReadSettings settings)
    {
        if (Missing(table.Headings) is [var missing, ..])
        {
            throw NoHeader(table.Source, missing, table.Headings);
        }

        var reader = new RequestTable(table, settings);
        var (requests, lineOf) = (new List<SiteRequest>(), new Dictionary<string, int>());
        foreach (var row in table.Rows())
        {
            if (row[Id] == "" || !lineOf.TryAdd(row[Id], row.Line))
            {
                throw row.Refuse(Id, $"is a duplicate; it is on {table.NameOf(lineOf.GetValueOrDefault(row[Id]))} too");
            }

            requests.Add(requests.Count < Limits.Requests
                ? reader.Read(row)
                : throw table.Refuse(row.Line, $"more requests than the limit of {Limits.Requests:N0}"));
        }

        table.WarnOfUnused(settings.Warn, []);
        return requests;
    }

    private static List<Column> Missing(Heading[] header) =>
        [.. new[] { Id, Duration.IsIn(header) ? Duration : Scene }.Where(column => !column.IsIn(header))];

    private static BadInputException NoHeader(string source, Column missing, Heading[] header) => Refusal.Of(
        source,
        $"no column is headed '{missing.Name}'; a table of requests needs a header row with id, and with scene or "
            + $"duration{missing.Misspelling(header)}");

    private static bool IsRequired(Table.Row row) => row[Required].ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "x" or "✓" or "✔" or "required" or "ja" or "oui" or "sí" or "si"
            or "wahr" or "vrai" or "verdadero" => true,
        "" or "no" or "n" or "false" or "f" or "0" or "-" or "optional" or "nein" or "non" or "falsch" or "faux"
            or "falso" => false,
        _ => throw row.Refuse(Required, "is neither yes nor no"),
    };

    private SiteRequest Read(Table.Row row)
    {
        if (row[Scene] == "" && row[Duration] == "")
        {
            throw table.Refuse(row.Line, "a request needs a scene, or a duration if it is a task");
        }

        if (row[Scene] != "" && uses.Values.Append(Duration).Append(Satellite).FirstOrDefault(one => row[one] != "")
            is { } ofTask)
        {
            throw row.Refuse(ofTask, "is for a task, which has no scene; empty one of the two cells");
        }

        // A request's times are written as a site's are.
        var times = hours.Add(new Site(row[Id], 0, 0), row);
        return new SiteRequest(row[Id])
        {
            Source = table.PlaceOf(row.Line),
            Scene = row[Scene] == "" ? null : row[Scene],
            Visits = cells.Count(row, Visits) ?? 1,
            Earliest = times.Earliest,
            Latest = times.Latest,
            MinQuality = cells.Quality(row, MinQuality) ?? 0,
            Penalty = cells.Value(row, Penalty),
            IsRequired = IsRequired(row),
            DurationSeconds = cells.Seconds(row, Duration),
            Satellite = row[Satellite] == "" ? null : row[Satellite],
            Uses = cells.Uses(row, uses),
        };
    }
}
