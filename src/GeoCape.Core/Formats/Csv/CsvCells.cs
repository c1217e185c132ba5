namespace GeoCape.Core.Formats.Csv;

/// <summary>Users' text on its way into a table that a spreadsheet may open.</summary>
internal static class CsvCells
{
    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static string Inert(string text) =>
        (text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + TerminalText.Safe(text);

    /// <summary>Inert text as a field. Quotes also keep it whole in a spreadsheet that splits at semicolons.</summary>
    public static string Field(string text) => Inert(text) is var inert && inert.AsSpan().ContainsAny(",;\"")
        ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : inert;
}
