using System.Text;
using GeoCape.Core;

namespace GeoCape.Client.Views;

/// <summary>Aligned columns on standard output: plain in a pipe, with a little colour on a terminal.</summary>
/// <param name="TextColumns">So many columns are aligned left; the rest hold numbers.</param>
/// <param name="Header">The columns' names.</param>
/// <param name="Rows">Cells, which may hold users' text. The second is a state.</param>
internal sealed record TextTable(int TextColumns, string[] Header, IEnumerable<string[]> Rows)
{
    public void Print()
    {
        List<string[]> lines = [Header, .. Rows.Select(row => Array.ConvertAll(row, TerminalText.Safe))];
        int[] widths = [.. Header.Select((_, column) => lines.Max(line => line[column].Length))];
        var hasColour =
            !Console.IsOutputRedirected && Terminal.IsCapable && Environment.GetEnvironmentVariable("NO_COLOR") is null;
        var text = new StringBuilder();
        foreach (var line in lines)
        {
            var cells = line.Select((cell, column) =>
            {
                var padded = column < TextColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
                var style = line == Header ? "1" : column == 1 ? StyleOf(cell) : null;
                return hasColour && style is not null ? $"\e[{style}m{padded}\e[0m" : padded;
            });
            text.AppendLine(string.Join("  ", cells).TrimEnd());
        }

        Console.Write(text);
    }

    private static string? StyleOf(string state) => state switch
    {
        "optimal" or "finished" => "32",
        "failed" => "31",
        "feasible" or "stopped" or "expired" => "33",
        _ => null,
    };
}

internal static class Terminal
{
    /// <summary>Whether a terminal here would understand colours and cursor movements.</summary>
    public static bool IsCapable =>
        OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");
}
