using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using GeoCape.Core.Files;

namespace GeoCape.Core.Formats.Csv;

/// <summary>
/// Turns a saved table, or other text that people edit, into a string. Unicode shows itself; a legacy code page does
/// not.
/// </summary>
internal static partial class CsvDecoder
{
    private const int Western = 1252;

    /// <summary>
    /// The encoding with this name or number, such as windows-1251, cp932 or 1250; null when unknown.
    /// </summary>
    public static Encoding? EncodingNamed(string name)
    {
        var provider = CodePagesEncodingProvider.Instance;
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        var isNumber = ushort.TryParse(digits, out var page) && page > 0;
        return (isNumber ? provider.GetEncoding(page) : provider.GetEncoding(name))
            ?? name.ToLowerInvariant() switch
            {
                "latin1" or "latin-1" or "iso-8859-1" => Encoding.Latin1,
                "utf8" or "utf-8" => Encoding.UTF8,
                _ => null,
            };
    }

    /// <param name="bytes">The file's content.</param>
    /// <param name="source">The file's name.</param>
    /// <param name="legacy">The code page of a file that is not Unicode, where the user has named one.</param>
    /// <param name="warn">Told of a guess.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string source, Encoding? legacy, Action<string> warn)
    {
        var content = InputFile.ToUtf8(bytes, source);
        var asUtf8 = Encoding.UTF8.GetString(content);
        if (Utf8.IsValid(content))
        {
            return asUtf8;
        }

        var line = asUtf8.AsSpan(0, asUtf8.IndexOf('\ufffd')).Count('\n') + 1;
        if (InputFile.IsMarkedUnicode(bytes) || legacy is UTF8Encoding)
        {
            throw Refusal.AtLine(source, line, "this line is not UTF-8, as the rest is; save the file again as UTF-8");
        }

        if (legacy is not null)
        {
            return legacy.GetString(content);
        }

        // Western text has an accent here and there; other scripts, and mixtures with UTF-8, read as runs of them.
        var western = CodePagesEncodingProvider.Instance.GetEncoding(Western)!.GetString(content);
        if (RunOfAccents().IsMatch(western) || asUtf8.Any(character => character is > '\u007f' and not '\ufffd'))
        {
            throw Refusal.AtLine(
                source,
                line,
                "the text is not UTF-8; name its code page with --encoding, such as windows-1251 or shift_jis");
        }

        warn($"{source}: line {line}: the text is not UTF-8, so it is read as windows-1252; --encoding names another");
        return western;
    }

    /// <summary>The second byte of a Japanese or Chinese character may also read as a backslash.</summary>
    [GeneratedRegex(@"[^\x00-\x7f]{3}|[^\x00-\x7f\xa0-\xff]\\")]
    private static partial Regex RunOfAccents();
}
