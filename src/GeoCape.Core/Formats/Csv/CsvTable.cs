using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GeoCape.Core.Formats.Csv;

/// <summary>
/// A table as people save it. The header is the first row that names the required columns, which also settles the
/// separator; titles above it, blank rows and other columns are passed over.
/// </summary>
internal sealed class CsvTable
{
    private const int RowsAboveHeader = 100;
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    private readonly string text;
    private readonly string separator;
    private readonly Record header;
    private readonly Dictionary<string, (int Index, string Unit)> places = [];

    private CsvTable(string text, string source, string separator, Record header)
    {
        (this.text, Source, this.separator, this.header) = (text, source, separator, header);
    }

    public string Source { get; }

    /// <summary>Spreadsheets separate fields by semicolons exactly where the comma is the decimal mark.</summary>
    public bool HasDecimalCommas => separator == ";";

    /// <exception cref="BadInputException">No row names the required columns, or one names a column twice.</exception>
    public static CsvTable Parse(string text, string source, CsvColumn[] columns, Action<string> warn)
    {
        var required = columns.Where(column => column.IsRequired).ToList();
        var fewestMissing = required;
        foreach (var separator in Separators)
        {
            foreach (var record in Records(text, separator).Take(RowsAboveHeader))
            {
                string[] keys = [.. record.Cells.Select(cell => CsvColumn.Split(cell).Key)];
                var missing = required.FindAll(column => column.KeyIn(keys) is null);
                if (missing.Count == 0)
                {
                    var table = new CsvTable(text, source, separator, record);
                    table.PlaceColumns(columns, keys, warn);
                    return table;
                }

                fewestMissing = missing.Count < fewestMissing.Count ? missing : fewestMissing;
            }
        }

        throw Refusal.Of(source, string.IsNullOrWhiteSpace(text)
            ? "the file is empty"
            : $"no column is headed '{fewestMissing[0].Name}'; "
                + $"the table needs a header row with {string.Join(", ", required.Select(column => column.Name))}");
    }

    /// <summary>The unit in a column's heading, in lower case; empty where there is none.</summary>
    public string UnitOf(CsvColumn column) => places.TryGetValue(column.Name, out var place) ? place.Unit : "";

    /// <summary>The rows below the header, read anew on each pass.</summary>
    public IEnumerable<Row> Rows()
    {
        foreach (var (line, cells, hasOpenQuote) in Records(text, separator).SkipWhile(row => row.Line <= header.Line))
        {
            if (hasOpenQuote)
            {
                throw Refusal.AtLine(Source, line, "a quotation mark opens here and is not closed properly");
            }

            if (cells.All(cell => cell.Length == 0) || cells is [['#' or '`', ..]] || cells.SequenceEqual(header.Cells))
            {
                continue;
            }

            yield return cells.Skip(header.Cells.Length).All(cell => cell.Length == 0)
                ? new Row(this, line, cells)
                : throw Refusal.AtLine(
                    Source,
                    line,
                    $"the row has {cells.Length} fields and the header {header.Cells.Length}; "
                        + "put quotes around a value that holds the separator, such as a decimal comma");
        }
    }

    private static IEnumerable<Record> Records(string text, string separator)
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
            yield return new Record(line, [.. parser.Record!.Select(Tidy)], hasOpenQuote);
            hasOpenQuote = false;
        }
    }

    /// <summary>Removes the differences that nobody can see, so that a name matches between two files.</summary>
    private static string Tidy(string cell) =>
        Accents.Join(cell.Trim().Trim('\0', '\ufeff', '\u200b').Replace('\u00a0', ' ').Replace('\u202f', ' '));

    private void PlaceColumns(CsvColumn[] columns, string[] keys, Action<string> warn)
    {
        foreach (var column in columns)
        {
            if (column.KeyIn(keys) is { } key)
            {
                var index = Array.IndexOf(keys, key);
                places[column.Name] = index == Array.LastIndexOf(keys, key)
                    ? (index, CsvColumn.Split(header.Cells[index]).Unit)
                    : throw Refusal.AtLine(Source, header.Line, $"two columns are headed '{column.Name}'");
            }
        }

        // Other columns are the user's own business, but a misspelt constraint must not vanish in silence.
        var used = places.Values.Select(place => place.Index);
        var absent = columns.Select(column => column.Name).Except(places.Keys).ToList();
        foreach (var (index, key) in keys.Index().ExceptBy(used, key => key.Index))
        {
            if (absent.Find(name => Refusal.IsNear(key, name)) is { } near)
            {
                warn($"{Source}: the column {TerminalText.Quote(header.Cells[index])} is ignored; "
                    + $"did you mean '{near}'?");
            }
        }
    }

    private sealed record Record(int Line, string[] Cells, bool HasOpenQuote);

    internal sealed class Row(CsvTable table, int line, string[] cells)
    {
        public int Line => line;

        /// <summary>The trimmed cell; empty where the row or the table lacks it.</summary>
        public string this[CsvColumn column] =>
            table.places.TryGetValue(column.Name, out var place) && place.Index < cells.Length
                ? cells[place.Index]
                : "";

        /// <summary>A refusal that names the line, the column and the cell's text, followed by the cause.</summary>
        public BadInputException Refuse(CsvColumn column, string cause) => Refusal.AtLine(
            table.Source,
            line,
            $"{column.Name} {(this[column].Length == 0 ? "is empty" : $"{TerminalText.Quote(this[column])} {cause}")}"
                + (cells.Any(cell => cell.Any(char.IsDigit)) ? "" : "; if this row holds units or notes, remove it"));
    }
}
