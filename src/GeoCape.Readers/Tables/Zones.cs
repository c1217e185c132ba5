using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Tables;

/// <summary>Time zones as people name them: America/New_York, EDT, UTC-4, -04:00 or -14400.</summary>
internal static partial class Zones
{
    public const string Example = "a zone such as America/New_York, EDT or UTC-4";

    /// <summary>CST, AST, BST and IST are left out, as each names zones on several continents.</summary>
    private static readonly Dictionary<string, string> Abbreviations = new (string, string)[]
    {
        ("Z", "0"), ("UT", "0"), ("UTC", "0"), ("GMT", "0"), ("Zulu", "0"), ("ADT", "-3"), ("EDT", "-4"),
        ("EST", "-5"), ("CDT", "-5"), ("MDT", "-6"), ("MST", "-7"), ("PDT", "-7"), ("PST", "-8"), ("AKDT", "-8"),
        ("AKST", "-9"), ("HST", "-10"), ("BRT", "-3"), ("WET", "0"), ("WEST", "1"), ("CET", "1"), ("CEST", "2"),
        ("EET", "2"), ("EEST", "3"), ("JST", "9"), ("KST", "9"), ("AWST", "8"), ("AEST", "10"), ("AEDT", "11"),
        ("NZST", "12"), ("NZDT", "13"), ("ET", "America/New_York"), ("CT", "America/Chicago"),
        ("MT", "America/Denver"), ("PT", "America/Los_Angeles"), ("Eastern", "America/New_York"),
        ("Pacific", "America/Los_Angeles"),
    }.ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null where the text names no zone, or several.</summary>
    public static TimeZoneInfo? Find(string text)
    {
        text = TypedNumbers.Narrow(text).Trim();
        text = Abbreviations.GetValueOrDefault(text, text);
        if (Offset().Match(text) is { Success: true, Groups: var parts })
        {
            var minutes = (60 * Whole(parts["hours"].Value)) + Whole(parts["minutes"].Value);
            return Fixed(parts["sign"].Value == "-" ? -minutes : minutes);
        }

        if (TypedNumbers.Number(text) is { } number)
        {
            // Hours, minutes and seconds do not overlap, since no zone lies within a quarter of an hour of UTC.
            return Fixed(Math.Abs(number) switch { <= 14 => number * 60, <= 840 => number, _ => number / 60 });
        }

        return Name().IsMatch(text) && TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone) ? zone : null;
    }

    /// <summary>Null for an offset that no zone has.</summary>
    public static TimeZoneInfo? Fixed(double minutes) => minutes switch
    {
        0 => TimeZoneInfo.Utc,
        >= -840 and <= 840 when double.IsInteger(minutes) =>
            TimeZoneInfo.CreateCustomTimeZone("fixed", TimeSpan.FromMinutes(minutes), null, null),
        _ => null,
    };

    /// <summary>Whether a heading's brackets speak of a zone, known or not, rather than of a layout.</summary>
    public static bool LooksLikeOne(string unit) => ZoneLike().IsMatch(unit);

    private static int Whole(string digits) => digits == "" ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        "^((utc|gmt) *(?<sign>[-+]) *(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?"
            + "|(?<sign>[-+])?(?<hours>[0-9]{1,2}):(?<minutes>[0-5][0-9])(:00)?"
            + "|(?<sign>[-+])(?<hours>0[0-9]|1[0-4])(?<minutes>00|30|45))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Offset();

    [GeneratedRegex("^[A-Za-z]{2,20}(/[-+A-Za-z0-9_]{1,30}){1,2}$")]
    private static partial Regex Name();

    [GeneratedRegex(
        @"^(local|[a-z]{1,3}t$|utc|gmt|z$|[-+\u2212][0-9]|(?!(dd?|mm?|yy|yyyy)/)[a-z]{2,}/[a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex ZoneLike();
}
