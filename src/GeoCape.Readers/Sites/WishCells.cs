using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Sites;

/// <summary>Reads the kinds of cell that tables of sites and of requests share. An empty one gives null.</summary>
internal sealed partial class WishCells(Table table, ReadSettings settings)
{
    private const string UsesWord = "uses";

    /// <summary>Finds the columns headed "uses RESOURCE", by the resource's name in lower case.</summary>
    public Dictionary<string, Column> FindUses() => table.Headings.Select(heading => heading.Key).Distinct()
        .Where(key => key.Length > UsesWord.Length && key.StartsWith(UsesWord, StringComparison.Ordinal))
        .Select(key => key[UsesWord.Length..])
        .Select(resource => (resource, Column: new Column($"{UsesWord} {resource}", UsesWord + resource)))
        .Where(uses => table.Use(uses.Column))
        .ToDictionary();

    /// <summary>What a row states in those columns.</summary>
    public Dictionary<string, long> Uses(Table.Row row, Dictionary<string, Column> columns) => columns
        .Where(uses => row[uses.Value] != "")
        .ToDictionary(uses => uses.Key, uses => Whole(row, uses.Value, Limits.Use, "; count in a smaller unit"));

    public int? Count(Table.Row row, Column column) =>
        row[column] == "" ? null : (int)Whole(row, column, Limits.Visits);

    public double? Value(Table.Row row, Column column) => row[column] == "" ? null
        : Number(row, column) is >= 0 and <= Limits.Value and var value ? value
        : throw row.Refuse(column, $"is not a number of 0 or more, up to {Limits.Value:N0}");

    public double? Quality(Table.Row row, Column column)
    {
        var (number, unit) = TypedNumbers.WithUnit(row[column]);
        var share = (unit.Length > 0 ? unit : table.UnitOf(column)) switch
        {
            // As a decimal, so that 57% is the very 0.57 that a slot's quality is compared with.
            "%" or "percent" or "pct" => number is >= 0 and <= 100 ? (double)((decimal)number / 100) : null,
            _ => unit.Length == 0 ? number : null,
        };
        return row[column] == "" || share is >= 0 and <= 1
            ? share
            : throw row.Refuse(column, "is not a quality from 0 to 1, such as 0.8 or 80%");
    }

    public double? Seconds(Table.Row row, Column column)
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

    [GeneratedRegex("^[1-9][0-9]{0,2}(?<mark>[.,])[0-9]{3}$")]
    private static partial Regex LikeThousands();

    private long Whole(Table.Row row, Column column, long most, string ifFraction = "") => Number(row, column) switch
    {
        >= 0 and var number when number <= most && double.IsInteger(number) => (long)number,
        var other => throw row.Refuse(
            column, $"is not a whole number from 0 to {most:N0}{(other > 0 && other < most ? ifFraction : "")}"),
    };

    private double? Number(Table.Row row, Column column) =>
        !table.HasOnlyData
        && LikeThousands().Match(row[column]).Groups["mark"].Value == (table.HasDecimalCommas ? "." : ",")
            ? throw row.Refuse(column, "may be thousands or a decimal; drop the mark, or add a 0 to the decimals")
            : TypedNumbers.Number(row[column]);
}
