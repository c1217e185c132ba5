using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GeoCape.Readers.Tables;

/// <summary>One row of a sheet, with tidy cells.</summary>
internal sealed record Record(int Line, string[] Cells, bool HasOpenQuote = false)
{
    /// <summary>Removes the differences that nobody can see, so that a name matches between two files.</summary>
    public static string Tidy(string cell) =>
        Accents.Join(cell.Trim().Trim('\0', '\ufeff', '\u200b').Replace('\u00a0', ' ').Replace('\u202f', ' '));
}

/// <summary>Rows of cells in which a table may lie: a workbook's sheet, or text split at one separator.</summary>
/// <param name="Source">Names it in messages.</param>
/// <param name="Records">Read anew on each pass.</param>
internal sealed record Sheet(string Source, IEnumerable<Record> Records)
{
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    /// <summary>Spreadsheets separate fields by semicolons exactly where the comma is the decimal mark.</summary>
    public bool HasDecimalCommas { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>Whether every row is data, as the properties of a map's features are.</summary>
    public bool HasOnlyData { get; init; }

    /// <summary>No fewer than its rows, where that is known without reading them.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>What messages call a row.</summary>
    public string RowWord { get; init; } = "line";

    /// <summary>The text split at each separator that it may have.</summary>
    public static List<Sheet> OfText(string text, string source) =>
    [
        .. Separators.Select(separator => new Sheet(source, Split(text, separator))
        {
            HasDecimalCommas = separator == ";",
            MostRows = 1 + text.AsSpan().Count('\n') + text.AsSpan().Count('\r'),
        }),
    ];

    private static IEnumerable<Record> Split(string text, string separator)
    {
        var hasOpenQuote = false;
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A stray quote within one line is only text, but one that runs on would swallow rows unnoticed.
            BadDataFound = bad => hasOpenQuote |= bad.Field.AsSpan().ContainsAny('\n', '\r'),
        });
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            yield return new Record(line, Array.ConvertAll(parser.Record!, Record.Tidy), hasOpenQuote);
            hasOpenQuote = false;
        }
    }
}
