using System.Net;
using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Tables;

/// <summary>A latitude or a longitude as it is written.</summary>
/// <param name="Degrees">With its own sign, but not that of its hemisphere.</param>
/// <param name="Hemisphere">N, S, E or W; null where none is given.</param>
internal readonly record struct Angle(double Degrees, char? Hemisphere)
{
    /// <summary>Positive north and east. -76.1 W is west, as whoever writes both means it twice.</summary>
    public double Signed => Hemisphere is 'S' or 'W' ? -Math.Abs(Degrees) : Degrees;
}

/// <summary>Reads 37.6, 76.1W, N 37.6, 37°36.5′N, 76 06 00 W and 76:06:00, alone or as a pair.</summary>
internal static partial class Angles
{
    private const int Longest = 200;

    /// <summary>Null where the text is no angle.</summary>
    public static Angle? One(string text)
    {
        if (!text.Contains(' ') && TypedNumbers.Number(text) is { } plain)
        {
            return new Angle(plain, null);
        }

        if (Parts().Match(Plain(text)) is not { Success: true, Groups: var parts } || parts["side"].Captures.Count > 1)
        {
            return null;
        }

        // Only the last part may have decimals. Rounding leaves 60 seconds in real lists.
        double[] numbers = [.. parts["number"].Captures.Select(part => TypedNumbers.Number(part.Value) ?? double.NaN)];
        var side = parts["side"].Success ? char.ToUpperInvariant(parts["side"].Value[0]) : (char?)null;
        var isNegative = parts["sign"].Value == "-";
        if (!numbers[..^1].All(double.IsInteger) || !numbers[1..].All(part => part <= 60) || double.IsNaN(numbers[0])
            || (isNegative && side is 'N' or 'E'))
        {
            return null;
        }

        var degrees = numbers is [var only] ? only : Sum(numbers[0], numbers[1], numbers.ElementAtOrDefault(2));
        return new Angle(isNegative ? -degrees : degrees, side);
    }

    public static double Sum(double degrees, double minutes, double seconds) =>
        Math.Round(degrees + (minutes / 60) + (seconds / 3600), 9);

    /// <summary>Two angles in one cell, in the order written. What follows in brackets repeats them.</summary>
    public static (Angle First, Angle Second)? Two(string text)
    {
        text = Plain(text);
        text = (text.IndexOf('(') is > 0 and var bracket ? text[..bracket] : text).Trim(' ', '(', ')', '[', ']');
        var readings = new List<(Angle First, Angle Second)>();
        foreach (var cut in Cuts().Matches(text).AsEnumerable())
        {
            if (One(text[..cut.Index].Trim()) is { } first && One(text[(cut.Index + cut.Length)..].Trim()) is { } second
                && first.Hemisphere is null == second.Hemisphere is null)
            {
                readings.Add((first, second));
            }
        }

        return readings.Distinct().ToList() is [var only] ? only : null;
    }

    /// <summary>The hemisphere that a unit such as "°W", "degrees_east" or "positive west" names; else null.</summary>
    public static char? HemisphereIn(string unit) =>
        SideWord().Matches(unit).Select(side => char.ToUpperInvariant(side.Groups["side"].Value[0])).Distinct().ToList()
            is [var side] && !unit.Contains("neg", StringComparison.OrdinalIgnoreCase) && !unit.Contains('-')
            ? side
            : null;

    private static string Plain(string text) =>
        text.Length > Longest ? "" : TypedNumbers.Narrow(WebUtility.HtmlDecode(text)).Replace('–', '-').Trim();

    [GeneratedRegex(
        """
        ^((?<side>north|south|east|west|[nsew])\.?\ *)? (?<sign>[-+])?\ *
        (?<number>[0-9]+([.,][0-9]+)?)
        ((\ *([°º˚:]|deg|d)\ *|\ +|-) (?<number>[0-9]+([.,][0-9]+)?)
         ((\ *(['′’´:]|min|m)\ *|\ +|-) (?<number>[0-9]+([.,][0-9]+)?) (?-i:s(?=\ *[NSEW]))?)?)?
        \ *([°º˚'′’´"″”]{1,2}|degrees|deg)?\ * (?<side>north|south|east|west|[nsew])?\.?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();

    [GeneratedRegex(@" *[,;/] *| +- +| +|(?<=[NSEW])(?=[0-9])")]
    private static partial Regex Cuts();

    /// <summary>The s of "degrees", "degs" and "d m s" is no hemisphere.</summary>
    [GeneratedRegex(
        @"(?<![a-z])(degrees|deg(?-i:(?!s)))?(?<side>north|south|east|west|[new]|(?<!\bm(in)?\W+)s)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex SideWord();
}
