using System.Globalization;

namespace GeoCape.Silo;

/// <summary>Durations and gaps as users write them, on the command line and over HTTP.</summary>
internal static class Quantities
{
    public const string DurationExample = "a duration such as 90, 90s, 5m or 2h";
    public const string GapExample = "a gap from 0 to 1, such as 0.01 or 1%";

    private const double LongestSeconds = 3650 * 86400.0;

    private static readonly (string Suffix, double Seconds)[] Units =
        [("ms", 0.001), ("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("d", 86400), ("", 1)];

    /// <returns>Null for anything but a duration from zero to ten years.</returns>
    public static TimeSpan? ParseDuration(string text)
    {
        var (suffix, unit) = Units.First(unit => text.EndsWith(unit.Suffix, StringComparison.OrdinalIgnoreCase));
        return ParseNumber(text[..^suffix.Length]) * unit is >= 0 and <= LongestSeconds and { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;
    }

    /// <returns>Null for anything but a fraction or a percentage from 0 to 1.</returns>
    public static double? ParseGap(string text)
    {
        var gap = text.EndsWith('%') ? ParseNumber(text[..^1]) / 100 : ParseNumber(text);
        return gap is >= 0 and <= 1 ? gap : null;
    }

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
}
