using System.Globalization;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Core.Studies;

/// <summary>
/// A comparison as one long table: a row for each set in the total, each month, each scene and each day.
/// </summary>
internal static class StudyCsv
{
    public static void Write(TextWriter writer, Study study)
    {
        writer.Write("by,name,set,results,optimal,gain,bound,observations,difference,atLeast,atMost,verdict,"
            + "longestWait,weatherWait,missedPeriods,amount\n");
        var waits = study.Waits.ToDictionary(row => row.Scene, row => row.Waits);
        (string By, IReadOnlyList<StudyRow> Rows)[] parts =
            [("total", [study.Total]), ("month", study.Months), ("scene", study.Scenes), ("day", study.Days)];
        foreach (var (by, row) in parts.SelectMany(part => part.Rows.Select(row => (part.By, row))))
        {
            foreach (var (set, share) in row.Shares.Index())
            {
                var (difference, hasResults) = (row.Difference(set), share.Results > 0);
                double?[] numbers =
                [
                    hasResults ? share.Results : null, hasResults ? share.Optimal : null, share.Gain, share.Bound,
                    share.Observations, set > 0 ? share.Gain - row.Shares[0].Gain : null, difference?.Least,
                    difference?.Most,
                ];
                var cells = numbers.Select(number => number?.ToString("G12", CultureInfo.InvariantCulture));
                var wait = by == "scene" ? waits.GetValueOrDefault(row.Name)?[set] : null;
                writer.Write($"{by},{CsvCells.Field(row.Name)},{CsvCells.Field(study.Names[set])},"
                    + $"{string.Join(',', cells)},{difference?.Verdict},"
                    + $"{wait?.Longest},{wait?.Weather},{wait?.Missed},\n");
            }
        }

        foreach (var (name, totals) in study.Tallies)
        {
            foreach (var (set, total) in totals.Index())
            {
                writer.Write($"mission,{CsvCells.Field(name)},{CsvCells.Field(study.Names[set])},,,,,,,,,,,,,"
                    + $"{total?.ToString("G12", CultureInfo.InvariantCulture)}\n");
            }
        }
    }
}
