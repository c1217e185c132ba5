using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Tables;

namespace GeoCape.Client.Bench;

/// <summary>What others have found for an instance: a gain that a schedule has, and a bound that none passes.</summary>
internal sealed record Reference(double? Best, double? Bound)
{
    private static readonly Column Name = new("name", "instance");
    private static readonly Column BestGain = new("best", "gain", "value", "optimum");
    private static readonly Column BestBound = new("bound");

    /// <returns>By the stem of the instance's file.</returns>
    /// <exception cref="BadInputException">The file is no such table.</exception>
    public static Dictionary<string, Reference> Read(string path, Action<string> warn)
    {
        var sheets = Sheet.OfText(CsvDecoder.Decode(InputFile.ReadBytes(path).Span, path, null, warn), path);
        var table = Table.Find(sheets, header => [.. new[] { Name, BestGain }.Where(one => !one.IsIn(header))], out _)
            ?? throw Refusal.Of(path, "a table of reference values needs the columns 'name' and 'best'");
        Array.ForEach([Name, BestGain, BestBound], column => table.Use(column));
        var references = new Dictionary<string, Reference>();
        foreach (var row in table.Rows())
        {
            if (!references.TryAdd(row[Name], new Reference(Number(BestGain), Number(BestBound))))
            {
                throw row.Refuse(Name, "is listed twice");
            }

            double? Number(Column column) =>
                row[column] == "" ? null
                    : TypedNumbers.Number(row[column]) ?? throw row.Refuse(column, "is not a number");
        }

        return references;
    }
}
