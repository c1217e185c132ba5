using System.Text.RegularExpressions;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>Reads an airport's cover from the codes of its layers, in one column or in several.</summary>
internal sealed partial class SkyReports
{
    private readonly List<int> columns;

    private SkyReports(List<int> columns) => this.columns = columns;

    public static bool MayBeIn(Heading[] header) => header.Any(heading => Layer().IsMatch(heading.Key));

    /// <summary>Null where the table has numbers, or nothing, in place of codes.</summary>
    public static SkyReports? In(Table table)
    {
        var reports = new SkyReports(
            [.. table.Headings.Index().Where(one => Layer().IsMatch(one.Item.Key)).Select(one => one.Index)]);
        if (reports.columns.Count == 0 || !table.Rows().Take(200).Any(row => reports.CoverOf(row) is not null))
        {
            return null;
        }

        reports.columns.ForEach(index => table.Use(new Column($"layer {index}"), index));
        return reports;
    }

    /// <summary>
    /// Each layer's amount includes those below it, so the greatest is the total: the middle of its code's oktas.
    /// </summary>
    /// <returns>Null where the station does not report the sky.</returns>
    public double? CoverOf(Table.Row row) => columns.SelectMany(index => Code().Matches(row[index]))
        .Max(code => code.Value.ToUpperInvariant() switch
        {
            "FEW" => 1.5,
            "SCT" => 3.5,
            "BKN" => 6,
            "OVC" or "OVX" or "VV" => 8,
            _ => (double?)0,
        }) / 8;

    [GeneratedRegex(
        "^((hourly)?sky(c|cover|conditions?|coverage)?|cover|clouds?|cloud(cover|amount|layers?)|cldcvg)"
            + "(l|layer|level)?[1-6]?(cover|coverage|amount)?$")]
    private static partial Regex Layer();

    [GeneratedRegex(@"\b(SKC|CLR|NSC|NCD|CAVOK|FEW|SCT|BKN|OVC|OVX|VV)(?![A-Z]| clouds)", RegexOptions.IgnoreCase)]
    private static partial Regex Code();
}
