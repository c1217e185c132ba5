using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the sites of a table, or of a map whose properties are laid out as one.</summary>
internal static class SiteTable
{
    public static List<Site> Read(IEnumerable<Sheet> sheets, string source, ReadSettings settings) => Read(
        Table.Find(sheets, header => Missing(header, settings), out var nearest)
            ?? throw NoHeader(source, nearest.Columns, nearest.Header),
        settings);

    public static List<Site> Read(Table table, ReadSettings settings)
    {
        if (Missing(table.Headings, settings) is [_, ..] missing)
        {
            throw NoHeader(table.Source, missing, table.Headings);
        }

        var positions = new Positions(table, settings);
        SiteIds.Choose(table, settings, positions.HasColumns ? IdRanking.Usual : IdRanking.Codes);
        return Read(table, settings, row =>
        {
            if (row[SiteIds.Id].ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM")
            {
                throw row.Refuse(
                    SiteIds.Id, "looks like a row of totals, not a scene; remove the row or rename the scene");
            }

            var (lat, lon) = positions.Read(row);
            return new Site("", lat, lon);
        });
    }

    /// <param name="features">Of a map.</param>
    /// <param name="source">Names the file.</param>
    /// <param name="isKml">Whether they are placemarks, whose names outrank any id among their data.</param>
    /// <param name="settings">The user's word.</param>
    public static List<Site> Read(List<Feature> features, string source, bool isKml, ReadSettings settings)
    {
        var word = isKml ? "placemark" : "feature";
        var table = PropertyTable.Of(source, word, features.ConvertAll(feature => feature.Properties));
        var ranking = !isKml && SiteIds.HasWordsForIds(table) ? IdRanking.Usual : IdRanking.Names;
        if (features.Count > 0 && !SiteIds.Choose(table, settings, ranking))
        {
            settings.Warn($"{source}: no property names the {word}s, so they are numbered; --id-column names one");
        }

        return Read(table, settings, row =>
        {
            if (features[row.Line - 1].Shape is { IsEmpty: false } shape)
            {
                return Shapes.Locate(shape, table.PlaceOf(row.Line)) with { Id = $"{word}-{row.Line}" };
            }

            settings.Warn(
                $"{table.PlaceOf(row.Line)}: {TerminalText.Quote(row[SiteIds.Id])} has no shape, and is left out");
            return null;
        });
    }

    private static List<Column> Missing(Heading[] header, ReadSettings settings) =>
        [.. settings.IdColumn is null && !SiteIds.Id.IsIn(header) ? [SiteIds.Id] : new List<Column>(),
        .. Positions.Missing(header)];

    private static BadInputException NoHeader(string source, List<Column> missing, Heading[] header) => Refusal.Of(
        source,
        $"no column is headed '{missing[0].Name}'; the table needs a header row with id, lat, lon"
            + (missing is [{ Name: "id" }] ? ", or --id-column to name the id's" : "")
            + missing[0].Misspelling(header));

    private static List<Site> Read(Table table, ReadSettings settings, Func<Table.Row, Site?> locate)
    {
        var wishes = new SiteWishes(table, settings);
        var (sites, lineOf) = (new List<Site>(), new Dictionary<string, int>());
        foreach (var row in table.Rows())
        {
            if (table.Has(SiteIds.Id) && row[SiteIds.Id].Length == 0 && !table.HasOnlyData)
            {
                throw row.Refuse(SiteIds.Id, "is empty");
            }

            if (locate(row) is not { } site)
            {
                continue;
            }

            var id = row[SiteIds.Id].Length > 0 ? row[SiteIds.Id] : site.Id;
            if (id.Length == 0 || !lineOf.TryAdd(id, row.Line))
            {
                throw row.Refuse(
                    SiteIds.Id,
                    $"is a duplicate scene id; it is on {table.NameOf(lineOf.GetValueOrDefault(id))} too"
                        + (table.HeadingOf(SiteIds.Id)?.Key == "id" ? "" : "; --id-column names another column"));
            }

            sites.Add(sites.Count < Limits.Scenes
                ? wishes.Add(site with { Id = id, Source = table.PlaceOf(row.Line) }, row)
                : throw table.Refuse(row.Line, $"more scenes than the limit of {Limits.Scenes:N0}"));
        }

        if (sites.Count == 0)
        {
            throw Refusal.Of(
                table.Source, table.HasOnlyData ? "it holds no sites" : "there are no scenes below the header");
        }

        var spellings = sites.Select(site => site.Group).OfType<string>().Distinct()
            .GroupBy(group => TypedNumbers.Narrow(group).TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        foreach (var alike in spellings.Where(alike => alike.Count() > 1))
        {
            settings.Warn(
                $"{table.Source}: {string.Join(" and ", alike.Select(TerminalText.Quote))} count as different groups");
        }

        table.WarnOfUnused(settings.Warn, []);
        return sites;
    }
}
