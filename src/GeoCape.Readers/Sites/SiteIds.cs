using GeoCape.Core;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Chooses the column that names the sites.</summary>
internal static class SiteIds
{
    private static readonly string[] Own = ["id", "sceneid", "scene", "scenename"];
    private static readonly string[] Codes =
        ["stationid", "stationcode", "siteid", "sitecode", "stnid", "icao", "wmoid"];

    private static readonly string[] Names =
        ["sitename", "site", "stationname", "station", "locationname", "place", "title", "label", "code", "featureid"];

    public static Column Id { get; } = new("id", [.. Own, "name", .. Codes, .. Names, "stationidentifier"]);

    /// <summary>Uses the first likely column that is complete and has no repeats, or else the first of them.</summary>
    /// <param name="table">The sites.</param>
    /// <param name="settings">May name the column.</param>
    /// <param name="first">Which kind of heading outranks the others.</param>
    /// <returns>Whether there is one.</returns>
    public static bool Choose(Table table, ReadSettings settings, IdRanking first)
    {
        if (settings.IdColumn is { } named)
        {
            table.Use(Id, table.IndexOf(named) is >= 0 and var place
                ? place
                : throw Refusal.Of(table.Source, $"--id-column {TerminalText.Quote(named)} is none of its columns: "
                    + Wording.Some([.. table.Headings.Select(heading => TerminalText.Quote(heading.Text))], 20)));
            return true;
        }

        // A map's id is often a row number, so there a name comes first.
        string[] keys = first switch
        {
            IdRanking.Codes => [.. Own, .. Codes, "name", .. Names],
            IdRanking.Names => ["name", .. Names[..^2], .. Own, .. Codes, .. Names[^2..]],
            _ => [.. Own, "name", .. Codes, .. Names],
        };

        // The Weather Service's own "@id" is a web address.
        keys = table.IndexOf("id") is >= 0 and var own && table.Headings[own].Text != "@id"
            ? [.. keys, "stationidentifier"]
            : ["stationidentifier", .. keys];
        var likely = keys.Select(key => Array.FindIndex(table.Headings, heading => heading.Key == key))
            .Where(index => index >= 0).ToList();
        if (likely.Count == 0)
        {
            return false;
        }

        // A repeat in a column that is headed as the id is a mistake, and is refused as one.
        if (Own.Contains(table.Headings[likely[0]].Key))
        {
            return table.Use(Id);
        }

        table.Use(Id, likely.FirstOrDefault(NamesEachOnce, likely[0]));
        return true;

        bool NamesEachOnce(int index)
        {
            var seen = new HashSet<string> { "" };
            return table.Rows().All(row => seen.Add(row[index]));
        }
    }

    /// <summary>Whether a map's property "id" holds names that people chose.</summary>
    public static bool HasWordsForIds(Table table) =>
        Array.FindIndex(table.Headings, heading => Own.Contains(heading.Key)) is >= 0 and var index
        && table.Rows().All(row => row[index].Any(char.IsLetter));
}

internal enum IdRanking
{
    /// <summary>The id, then the name, then a station's code.</summary>
    Usual,

    /// <summary>A station's code before its name.</summary>
    Codes,

    /// <summary>The name before the id.</summary>
    Names,
}
