using System.Text;
using GeoCape.Core;

namespace GeoCape.Client.Views;

/// <summary>Aligned columns on standard output: plain in a pipe, with a little colour on a terminal.</summary>
/// <remarks>
/// Where it is too wide it drops its spare columns, then gives long names a line of their own, and at last goes on in
/// further tables that repeat the first column. No cell is ever cut short.
/// </remarks>
/// <param name="TextColumns">So many columns are aligned left; the rest hold numbers.</param>
/// <param name="Header">The columns' names.</param>
/// <param name="Rows">Cells, which may hold users' text. The second is a state.</param>
internal sealed record TextTable(int TextColumns, string[] Header, IEnumerable<string[]> Rows)
{
    private const string Gutter = "  ";
    private const int NarrowestName = 8;
    private const int NarrowestProse = 30;

    /// <summary>The columns that a narrow terminal can do without, in the order in which they go.</summary>
    public string[] Spare { get; init; } = [];

    /// <summary>Whether the last column holds sentences, which wrap, below their row if need be.</summary>
    public bool EndsInProse { get; init; }

    /// <summary>A longer first cell gets a line of its own at any width.</summary>
    public int WidestName { get; init; } = int.MaxValue;

    public void Print() => Console.Write(Render(Terminal.Width, Terminal.HasColour));

    /// <param name="room">The longest line; null for any length.</param>
    /// <param name="hasColour">Whether to style the header and the states.</param>
    public string Render(int? room, bool hasColour = false)
    {
        List<string[]> lines = [Header, .. Rows.Select(row => Array.ConvertAll(row, TerminalText.Safe))];
        int[] widths = [.. Header.Select((_, column) => lines.Max(line => line[column].Length))];
        widths[0] = Math.Min(widths[0], WidestName);
        var text = new StringBuilder();
        foreach (var columns in Fit(widths, room ?? int.MaxValue))
        {
            text.Append(text.Length > 0 ? Environment.NewLine : "");
            lines.ForEach(line => Append(line, columns));
        }

        return text.ToString();

        void Append(string[] line, List<int> columns)
        {
            var isApart = line[0].Length > widths[0];
            var cells = columns.Prepend(0).Select(column => Style(line, column, Pad(line, column), hasColour));
            var row = isApart
                ? $"{line[0]}{Environment.NewLine}{string.Join(Gutter, cells.Skip(1).Prepend(new(' ', widths[0])))}"
                : string.Join(Gutter, cells);
            var prose = EndsInProse ? Prose(line[^1], Length(widths, columns) + Gutter.Length, room) : "";
            text.AppendLine(row.TrimEnd() + prose);
        }

        string Pad(string[] line, int column) =>
            column < TextColumns ? line[column].PadRight(widths[column]) : line[column].PadLeft(widths[column]);
    }

    private static int Length(int[] widths, IEnumerable<int> columns) =>
        widths[0] + columns.Sum(column => Gutter.Length + widths[column]);

    private static string Prose(string sentence, int indent, int? room)
    {
        var isBelow = room - indent < NarrowestProse;
        var margin = Environment.NewLine + new string(' ', isBelow ? Gutter.Length : indent);
        var lines = Terminal.Wrap(sentence, room - (isBelow ? Gutter.Length : indent));
        return (isBelow ? margin : Gutter) + string.Join(margin, lines);
    }

    /// <summary>The columns after the first, table by table. It may narrow the first.</summary>
    private List<List<int>> Fit(int[] widths, int room)
    {
        var kept = Enumerable.Range(1, Header.Length - (EndsInProse ? 2 : 1)).ToList();
        foreach (var spare in Spare.TakeWhile(_ => Length(widths, kept) > room))
        {
            kept.Remove(Array.IndexOf(Header, spare));
        }

        var roomForNames = room - (Length(widths, kept) - widths[0]);
        widths[0] =
            Math.Min(widths[0], roomForNames >= NarrowestName ? roomForNames : Math.Max(NarrowestName, room / 2));
        List<List<int>> tables = [[]];
        foreach (var column in kept)
        {
            if (tables[^1].Count > 0 && Length(widths, [.. tables[^1], column]) > room)
            {
                tables.Add([]);
            }

            tables[^1].Add(column);
        }

        return tables;
    }

    private string Style(string[] line, int column, string padded, bool hasColour)
    {
        var style = line == Header ? "1" : column != 1 ? null : line[column] switch
        {
            "optimal" or "finished" => "32",
            "failed" => "31",
            "feasible" or "stopped" or "expired" or "paused" => "33",
            _ => null,
        };
        return hasColour && style is not null ? $"\e[{style}m{padded}\e[0m" : padded;
    }
}
