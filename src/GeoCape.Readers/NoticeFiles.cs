using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Formats.Csv;
using GeoCape.Core.Operating;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers;

/// <summary>Reads what a mission is told besides cloud and requests: failed observations, and outages.</summary>
internal static class NoticeFiles
{
    private static readonly Column Id = new("id", "observation", "observationid");
    private static readonly Column Start = new("start", "from", "first", "earliest", "begin", "starttime");
    private static readonly Column End = new("end", "to", "until", "last", "latest", "endtime");
    private static readonly Column Instrument = new("instrument", "satellite");

    /// <param name="path">A table with the column id. Rows of current.csv will do.</param>
    /// <param name="settings">How to read it.</param>
    /// <param name="faultOf">What is wrong with an id, if anything.</param>
    /// <exception cref="BadInputException">The file is no such table, or an id is at fault.</exception>
    public static List<string> ReadFailures(string path, ReadSettings settings, Func<string, string?> faultOf) =>
    [
        .. Open(path, settings, Id).Rows()
            .Select(row => faultOf(row[Id]) is { } fault ? throw row.Refuse(Id, fault) : row[Id]),
    ];

    /// <exception cref="BadInputException">The file is no such table, or a row is at fault.</exception>
    public static List<Downtime> ReadOutages(string path, ReadSettings settings, IReadOnlyList<string> instruments)
    {
        var table = Open(path, settings, Start, End);
        table.Use(Instrument);
        table.WarnOfUnused(settings.Warn, []);
        var starts = new TimeReader(table, Start, settings, row => row[Start]);
        var ends = new TimeReader(table, End, settings, row => row[End]);
        return [.. table.Rows().Select(Read)];

        Downtime Read(Table.Row row)
        {
            var (start, end, name) = (starts.Read(row, ""), ends.Read(row, ""), row[Instrument]);
            return end <= start ? throw row.Refuse(End, "is not after the start")
                : name == "" || instruments.Contains(name) ? new Downtime(start, end, name == "" ? null : name)
                : throw row.Refuse(Instrument, $"is not one of the mission's{Refusal.Suggest(name, instruments)}");
        }
    }

    private static Table Open(string path, ReadSettings settings, params Column[] required)
    {
        var text = CsvDecoder.Decode(InputFile.ReadBytes(path).Span, path, settings.Encoding, settings.Warn);
        var table = Table.Find(
            Sheet.OfText(text, path), header => [.. required.Where(column => !column.IsIn(header))], out var nearest);
        if (table is null)
        {
            var lacking = nearest.Columns[0];
            throw Refusal.Of(path, $"no row heads a column '{lacking.Name}'{lacking.Misspelling(nearest.Header)}");
        }

        Array.ForEach(required, column => table.Use(column));
        return table;
    }
}
