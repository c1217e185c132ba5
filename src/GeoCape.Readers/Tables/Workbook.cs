using System.Globalization;
using System.Text;
using ExcelDataReader;
using GeoCape.Core;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Tables;

/// <summary>Reads a workbook's sheets as the text that their cells stand for.</summary>
internal static class Workbook
{
    private const int MostCells = 10_000_000;

    public static List<Sheet> Read(Content content)
    {
        // The library asks for a legacy code page even where it has no use for one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(content.Stream, new() { LeaveOpen = true });
            var (sheets, cells) = (new List<Sheet>(), 0L);
            do
            {
                cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cells > MostCells)
                {
                    throw Refusal.Of(content.Name, $"the workbook has more cells than the limit of {MostCells:N0}");
                }

                var rows = new List<Record>();
                while (reader.Read())
                {
                    rows.Add(new Record(
                        rows.Count + 1, [.. Enumerable.Range(0, reader.FieldCount).Select(at => Text(reader, at))]));
                }

                var source = reader.ResultsCount > 1 ? $"{content.Name}: sheet '{reader.Name}'" : content.Name;
                var sheet = new Sheet(source, rows) { RowWord = "row" };
                sheets.Add(sheet with { IsHidden = reader.VisibleState is "hidden" or "veryhidden" });
            }
            while (reader.NextResult());
            return [.. sheets.OrderBy(sheet => sheet.IsHidden)];
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw Refusal.Of(content.Name, "this workbook is damaged or needs a password; save its sheet as CSV");
        }
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",

        // Day numbers fall just off the second. A time of day alone lies on the day before the calendar's first.
        DateTime time => time.AddMilliseconds(500).ToString(
            time.Year < 1900 || time.Date == new DateTime(1904, 1, 1) ? "HH:mm:ss"
                : time.TimeOfDay == default && !HasClock(reader, column) ? "yyyy-MM-dd"
                : "yyyy-MM-dd'T'HH:mm:ss",
            CultureInfo.InvariantCulture),
        TimeSpan length => Clock(length + TimeSpan.FromMilliseconds(500)),
        double share when reader.GetNumberFormatString(column) is { } format && IsPercent(format) =>
            string.Create(CultureInfo.InvariantCulture, $"{100 * share:G15}%"),
        double number when double.IsInteger(number) && Math.Abs(number) < 1e19 =>
            number.ToString("F0", CultureInfo.InvariantCulture),
        var value => Record.Tidy(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static bool HasClock(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column)?.Contains('h', StringComparison.OrdinalIgnoreCase) != false;

    /// <summary>A quoted or escaped sign is only shown, and does not scale the number.</summary>
    private static bool IsPercent(string format) =>
        format.IndexOf('%') is > 0 and var at && format[at - 1] != '\\' && !format.Contains('"');

    private static string Clock(TimeSpan length) => $"{(int)length.TotalHours:00}:{length:mm\\:ss}";
}
