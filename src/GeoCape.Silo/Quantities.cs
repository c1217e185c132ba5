using System.Globalization;

namespace GeoCape.Silo;

/// <summary>Durations and gaps as users write them, on the command line and over HTTP.</summary>
internal static class Quantities
{
    public const string DurationExample = "a duration such as 90, 90s, 5m or 1h30m";
    public const string GapExample = "a gap from 0 to 1, such as 0.01 or 1%";

    private const double LongestSeconds = 3650 * 86400.0;

    private static readonly (string Suffix, double Seconds)[] Units =
        [("ms", 0.001), ("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("d", 86400), ("", 1)];

    /// <summary>Reads one number with its unit, or several in falling units, as in 1h30m and 1 h 30 min.</summary>
    /// <returns>Null for anything but a duration from zero to ten years.</returns>
    public static TimeSpan? ParseDuration(string text) =>
        SecondsOf(text.Trim(), smallerUnit: null) is >= 0 and <= LongestSeconds and { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;

    /// <returns>Null for anything but a fraction or a percentage from 0 to 1.</returns>
    public static double? ParseGap(string text)
    {
        var gap = text.EndsWith('%') ? ParseNumber(text[..^1]) / 100 : ParseNumber(text);
        return gap is >= 0 and <= 1 ? gap : null;
    }

    /// <summary>Reads from the end. Only a lone number may lack its unit, since 1h30 could mean two things.</summary>
    private static double? SecondsOf(string text, double? smallerUnit)
    {
        var (suffix, unit) = Array.Find(Units, one => text.EndsWith(one.Suffix, StringComparison.OrdinalIgnoreCase));
        var rest = text[..^suffix.Length].TrimEnd();
        if (unit <= smallerUnit || (suffix.Length == 0 && smallerUnit is not null))
        {
            return null;
        }

        if (ParseNumber(rest) is { } number)
        {
            return number >= 0 ? number * unit : null;
        }

        var digits = rest.Reverse().TakeWhile(letter => char.IsAsciiDigit(letter) || letter == '.').Count();
        var start = rest.Length - digits;
        return suffix.Length > 0 && start > 0
            ? SecondsOf(rest[..start].TrimEnd(), unit) + (ParseNumber(rest[start..]) * unit)
            : null;
    }

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
}
