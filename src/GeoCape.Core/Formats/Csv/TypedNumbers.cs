using System.Globalization;

namespace GeoCape.Core.Formats.Csv;

/// <summary>Numbers as people type them. Each reader gives null for what it does not understand.</summary>
internal static class TypedNumbers
{
    /// <summary>A finite number with a decimal point or a decimal comma.</summary>
    public static double? Number(string text) =>
        double.TryParse(
            text.Replace(',', '.').Replace('\u2212', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number)
        && double.IsFinite(number)
            ? number
            : null;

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
        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return (Number(text[..end]), text[end..].Trim().ToLowerInvariant());
    }
}
