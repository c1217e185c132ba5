using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GeoCape.Core.Formats.Csv;

/// <summary>Numbers as people type them. Each reader gives null for what it does not understand.</summary>
internal static partial class TypedNumbers
{
    /// <summary>A finite number with a decimal point or comma, and any thousands marks that cannot be one.</summary>
    public static double? Number(string text)
    {
        text = Narrow(text);
        if (Thousands().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
        }

        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
                ? number
                : null;
    }

    /// <summary>Degrees, signed or followed by a hemisphere: -95.5, 95.5W, 95.5° W.</summary>
    /// <param name="text">What was typed.</param>
    /// <param name="hemispheres">The positive one's letter, then the negative one's: "NS" or "EW".</param>
    public static double? Degrees(string text, string hemispheres)
    {
        var side = text.Length > 0 ? hemispheres.IndexOf(char.ToUpperInvariant(text[^1])) : -1;
        var number = Number((side < 0 ? text : text[..^1]).TrimEnd(' ', '°'));
        return side < 0 ? number : number < 0 ? null : side == 0 ? number : -number;
    }

    /// <summary>
    /// Splits "40 %" or "1.5h" into its number and its unit, which is in lower case and may be empty.
    /// </summary>
    public static (double? Number, string Unit) WithUnit(string text)
    {
        text = Narrow(text);
        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return (Number(text[..end]), text[end..].Trim().ToLowerInvariant());
    }

    /// <summary>Turns the full-width characters of East Asian keyboards, and the minus sign, into ASCII.</summary>
    public static string Narrow(string text) => Ascii.IsValid(text) ? text : string.Concat(
        text.Select(typed => typed is >= '！' and <= '～' ? (char)(typed - '！' + '!') : typed == '−' ? '-' : typed));

    /// <summary>1 250, 1,250,000 and 1.250,5, but not 1,250.</summary>
    [GeneratedRegex(@"^(?![0-9]+[.,][0-9]+$)[1-9][0-9]{0,2}(?<mark>[., '])[0-9]{3}(\k<mark>[0-9]{3})*"
        + @"((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Thousands();
}
