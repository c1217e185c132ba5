using System.Text.RegularExpressions;
using GeoCape.Core;

namespace GeoCape.Readers.Tables;

/// <summary>
/// A table as people save it. The header is the first row that names the required columns, which also settles the
/// separator or the sheet; titles above it and blank rows are passed over.
/// </summary>
internal sealed partial class Table
{
    private const int RowsAboveHeader = 100;

    private readonly Sheet sheet;
    private readonly Record header;
    private readonly int lastHeaderLine;
    private readonly Dictionary<string, int> places = [];
    private readonly List<Column> absent = [];
    private bool mayEndEarly, wasRead;
    private Record? nextHeader;

    public Table(Sheet sheet, Record header, IReadOnlyList<Record> above)
    {
        (this.sheet, this.header, Above, lastHeaderLine) = (sheet, header, above, header.Line);
        Headings = Array.ConvertAll(header.Cells, Heading.Of);

        // Data servers put the units in a row of their own.
        if (!sheet.HasOnlyData
            && sheet.Records.FirstOrDefault(row => row.Line > header.Line) is { } next
            && next.Cells.Any(UnitWord().IsMatch)
            && !next.Cells.Any(cell => cell is not "1" and ([>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..])))
        {
            lastHeaderLine = next.Line;
            foreach (var (index, unit) in next.Cells.Take(Headings.Length).Index()
                .Where(cell => cell.Item is not ("" or "-")))
            {
                Headings[index] = Headings[index] with { Unit = unit.Trim('(', ')', '[', ']') };
            }
        }
    }

    public string Source => sheet.Source;

    public bool HasDecimalCommas => sheet.HasDecimalCommas;

    public bool HasOnlyData => sheet.HasOnlyData;

    public Heading[] Headings { get; }

    /// <summary>The rows above the header.</summary>
    public IReadOnlyList<Record> Above { get; }

    /// <param name="sheets">Where to look.</param>
    /// <param name="missing">The required columns that a header lacks.</param>
    /// <param name="fewestMissing">Those of the row that came nearest to a header, and its headings.</param>
    /// <returns>Null when no row names the required columns.</returns>
    public static Table? Find(
        IEnumerable<Sheet> sheets,
        Func<Heading[], List<Column>> missing,
        out (List<Column> Columns, Heading[] Header) fewestMissing)
    {
        fewestMissing = (missing([]), []);
        foreach (var sheet in sheets)
        {
            // A list of places may stand above the header; its rows hold numbers, and are not counted.
            var (above, titles) = (new List<Record>(), 0);
            foreach (var record in sheet.Records.Take(Limits.Scenes).TakeWhile(_ => titles < RowsAboveHeader))
            {
                var headings = Array.ConvertAll(record.Cells, Heading.Of);
                var lacking = missing(headings);
                if (lacking.Count == 0)
                {
                    return new Table(sheet, record, above);
                }

                fewestMissing = lacking.Count < fewestMissing.Columns.Count ? (lacking, headings) : fewestMissing;
                titles += record.Cells is [var first, _, ..] && int.TryParse(first, out _) ? 0 : 1;
                above.Add(record);
            }
        }

        return null;
    }

    /// <summary>Finds a column, so that rows give its cells and it counts as used.</summary>
    /// <exception cref="BadInputException">Two columns have its heading.</exception>
    public bool Use(Column column)
    {
        var key = column.KeyIn([.. Headings.Where((_, index) => !IsUsed(index))]);
        if (key is null)
        {
            absent.Add(column);
            return false;
        }

        var index = Array.FindIndex(Headings, heading => heading.Key == key);
        places[column.Name] = index == Array.FindLastIndex(Headings, heading => heading.Key == key)
            ? index
            : throw Refuse(header.Line, $"two columns are headed '{column.Name}'");
        return true;
    }

    public void Use(Column column, int index) => places[column.Name] = index;

    /// <summary>Takes a column back that turned out to hold something else.</summary>
    public void Drop(Column column) => places.Remove(column.Name);

    /// <summary>Takes a column back if it has cells, and none of them is of the kind meant.</summary>
    public void DropUnless(Column column, Func<string, bool> isMeant)
    {
        var cells = Has(column) ? Rows().Select(row => row[column]).Where(cell => cell != "") : [];
        if (cells.Any() && !cells.Any(isMeant))
        {
            Drop(column);
        }
    }

    public bool Has(Column column) => places.ContainsKey(column.Name);

    public bool IsUsed(int index) => places.ContainsValue(index);

    /// <summary>The place of the column that the user names; -1 where there is none.</summary>
    public int IndexOf(string name) =>
        Array.FindIndex(Headings, heading => heading.Text == name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(Headings, heading => heading.Key.Length > 0 && heading.Key == Heading.Of(name).Key);

    public Heading? HeadingOf(Column column) => places.TryGetValue(column.Name, out var index) ? Headings[index] : null;

    /// <summary>The unit in a column's heading, in lower case; empty where there is none.</summary>
    public string UnitOf(Column column) => HeadingOf(column)?.Unit.ToLowerInvariant() ?? "";

    /// <summary>Names each column that is not used, unless another table has had it named.</summary>
    public void WarnOfUnused(Action<string> warn, HashSet<string> named)
    {
        var used = places.Values.ToHashSet();
        var unused = Headings.Where((heading, index) => !used.Contains(index) && heading.Text != "")
            .Where(heading => named.Add(heading.Text)).ToLookup(heading => absent.Find(column =>
                !Has(column) && !column.Keys.Contains(heading.Key) && Refusal.IsNear(heading.Key, column.Name))?.Name);
        foreach (var alike in unused)
        {
            var names = alike.Select(heading => TerminalText.Quote(heading.Text)).ToList();
            warn($"{Source}: the "
                + $"{(names is [var one] ? $"column {one} is" : $"columns {Wording.Some(names, 200)} are")}"
                + $" ignored{(alike.Key is null ? "" : $"; did you mean '{alike.Key}'?")}");
        }
    }

    /// <summary>The rows below the header, read anew on each pass.</summary>
    public IEnumerable<Row> Rows()
    {
        var isAfterBlank = false;
        foreach (var (line, cells, hasOpenQuote) in sheet.Records.SkipWhile(row => row.Line <= lastHeaderLine))
        {
            if (mayEndEarly && isAfterBlank && cells is [[_, ..] first, _, ..] && first == header.Cells[0]
                && !cells.SequenceEqual(header.Cells))
            {
                nextHeader = new Record(line, cells);
                break;
            }

            isAfterBlank = Array.TrueForAll(cells, cell => cell.Length == 0);
            if (hasOpenQuote)
            {
                throw Refuse(line, "a quotation mark opens here and is not closed properly");
            }

            if (!sheet.HasOnlyData && (IsBlankOrNote(cells) || cells.SequenceEqual(header.Cells)))
            {
                continue;
            }

            yield return cells.Skip(header.Cells.Length).All(cell => cell.Length == 0)
                ? new Row(this, line, cells)
                : throw Refuse(
                    line,
                    $"the row has {cells.Length} fields and the header {header.Cells.Length}; "
                        + "put quotes around a value that holds the separator, such as a decimal comma");
        }

        wasRead = true;

        static bool IsBlankOrNote(string[] cells) =>
            cells is [] or ["" or ['#' or '`', ..], ..] && cells.Skip(1).All(cell => cell.Length == 0);
    }

    /// <summary>
    /// This table, then each that follows a blank line and begins with the same heading.
    /// </summary>
    public IEnumerable<Table> WithThoseBelow()
    {
        for (var table = this; table is not null;)
        {
            table.mayEndEarly = !sheet.HasOnlyData;
            yield return table;

            // Going through the rows is what finds the next header.
            _ = table.wasRead ? 0 : table.Rows().Count();
            table = table.nextHeader is { } next ? new Table(sheet, next, Above) : null;
        }
    }

    public bool HasMoreRowsThan(int count) => sheet.MostRows > count && Rows().Skip(count).Any();

    /// <summary>Names a row in messages.</summary>
    public string PlaceOf(int line) => $"{Source}: {NameOf(line)}";

    public string NameOf(int line) => $"{sheet.RowWord} {line}";

    public BadInputException Refuse(int line, string cause) => Refusal.Of(PlaceOf(line), cause);

    [GeneratedRegex(
        @"^[(\[]?(deg(rees?)?([ _]?(north|south|east|west|[nsew]))?|°[nsew]?|rad(ians)?|utc|%|percent|tenths|oktas?)"
            + @"[)\]]?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

    internal sealed class Row(Table table, int line, string[] cells)
    {
        public int Line => line;

        /// <summary>The trimmed cell; empty where the row or the table lacks it.</summary>
        public string this[Column column] => table.places.TryGetValue(column.Name, out var index) ? this[index] : "";

        public string this[int index] => index < cells.Length ? cells[index] : "";

        /// <summary>A refusal that names the line, the column and the cell's text, followed by the cause.</summary>
        public BadInputException Refuse(Column column, string cause) => table.Refuse(
            line,
            $"{column.Name} {(this[column].Length == 0 ? "is empty" : $"{TerminalText.Quote(this[column])} {cause}")}"
                + (table.sheet.HasOnlyData || cells.Any(cell => cell.Any(char.IsDigit))
                    ? ""
                    : "; if this row holds units or notes, remove it"));
    }
}
