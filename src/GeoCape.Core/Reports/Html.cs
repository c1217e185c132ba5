using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace GeoCape.Core.Reports;

/// <summary>
/// A page being written. Only the literal parts of a template are markup: every value in it is escaped.
/// </summary>
internal sealed class Html
{
    private const int ShownRows = 300;

    private readonly StringBuilder text = new();

    /// <summary>A whole page that needs no other file, and whose policy lets it load none.</summary>
    public static string Page(string title, Action<Html> writeBody)
    {
        var script = Resource("report.js");
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var html = new Html();
        html.Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,"><title>{title} · GeoCape</title>
            """);
        html.text.Append("<style>").Append(Resource("report.css")).Append("</style></head><body><main>\n");
        writeBody(html);
        html.text.Append("</main><script>").Append(script).Append("</script></body></html>\n");
        return html.text.ToString();
    }

    public void Add(Template template) => text.Append(template.Text).Append('\n');

    /// <summary>One of the headline figures.</summary>
    public void Tile(string label, string value, string note) =>
        Add($"""<div class="tile"><dt>{label}</dt><dd>{value}<small>{note}</small></dd></div>""");

    /// <summary>The field that filters whatever has a <c>data-find</c>: names, with " | " between them.</summary>
    public void Finder(string prompt) => Add($"""
        <div class="finder"><input id="filter" type="search" placeholder="{prompt}" aria-label="{prompt}" hidden></div>
        """);

    /// <summary>A cell that shows one text and sorts by a number.</summary>
    public void NumberCell(double value, string shown) =>
        Add($"""<td class="number" data-sort="{value:R}">{shown}</td>""");

    /// <summary>The class of a table's row. Of a long table, only the top shows until the reader asks.</summary>
    public static string RowStyle(int index) => index < ShownRows ? "" : "later";

    /// <summary>Ends a section's table.</summary>
    public void CloseTable(int rows)
    {
        Add($"</tbody></table></div>");
        if (rows > ShownRows)
        {
            Add($"""
                <label class="more"><input type="checkbox" data-rows="{ShownRows}"> Show all {rows:N0} rows</label>
                """);
        }

        Add($"</section>");
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(typeof(Html), name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(string? value) =>
            Text.Append(WebUtility.HtmlEncode(TerminalText.Safe(value ?? "")));

        public void AppendFormatted(double value, string format = "0.###") =>
            Text.Append(value.ToString(format, CultureInfo.InvariantCulture));
    }
}
