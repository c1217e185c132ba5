using System.Globalization;
using System.Text;

namespace GeoCape.Core;

/// <summary>Users' text on its way to a terminal or into a message.</summary>
internal static class TerminalText
{
    private const int LongestQuote = 60;

    /// <summary>
    /// Spells out control characters, so that the text stays on one line and cannot steer the terminal.
    /// </summary>
    public static string Safe(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var character in text)
        {
            _ = character switch
            {
                '\n' => safe.Append("\\n"),
                '\r' => safe.Append("\\r"),
                '\t' => safe.Append("\\t"),
                _ when IsControl(character) => safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                _ => safe.Append(character),
            };
        }

        return safe.ToString();
    }

    /// <summary>The safe text in quotes, cut short where it would swamp a message.</summary>
    public static string Quote(string text) =>
        $"'{Safe(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <summary>Control characters, line separators, and the marks that reorder the text around them.</summary>
    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
