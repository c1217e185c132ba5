using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GeoCape.Core.Formats;

/// <summary>Writes CSV that a spreadsheet shows as it is meant. It leaves its writer open.</summary>
internal sealed class CsvRows(TextWriter writer) : IDisposable
{
    private readonly CsvWriter csv =
        new(writer, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, leaveOpen: true);

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static string Text(string? text) =>
        (text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + TerminalText.Safe(text ?? "");

    public static string Number(double? number) => number?.ToString("G15", CultureInfo.InvariantCulture) ?? "";

    public void Write(string[] cells)
    {
        foreach (var cell in cells)
        {
            // Quotes also keep a cell whole in a spreadsheet that splits at semicolons.
            csv.WriteField(cell, cell.AsSpan().ContainsAny(",;\""));
        }

        csv.NextRecord();
    }

    public void Dispose() => csv.Dispose();
}
