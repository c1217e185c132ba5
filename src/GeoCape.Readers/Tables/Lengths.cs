using System.Text.RegularExpressions;
using System.Xml;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Tables;

/// <summary>Lengths of time as people and programs write them.</summary>
internal static partial class Lengths
{
    /// <summary>The seconds in a unit such as h or minutes; null for another word.</summary>
    public static double? SecondsIn(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "ns" or "nanosecond" or "nanoseconds" => 1e-9,
        "us" or "microsecond" or "microseconds" => 1e-6,
        "ms" or "millisecond" or "milliseconds" => 1e-3,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };

    /// <summary>The seconds in PT3H, 03:00 or "1 days 03:00:00"; null for anything else.</summary>
    public static double? Spelt(string text)
    {
        if (Clock().Match(text) is { Success: true, Groups: var parts })
        {
            return (86_400 * Part("days")) + (3600 * Part("hours")) + (60 * Part("minutes")) + Part("seconds");

            double Part(string name) => TypedNumbers.Number(parts[name].Value) ?? 0;
        }

        return Iso().IsMatch(text) ? XmlConvert.ToTimeSpan(text).TotalSeconds : null;
    }

    [GeneratedRegex(@"^(?=.)((?<days>[0-9]{1,4}) days?,? ?)?"
        + @"((?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9](\.[0-9]+)?))?)?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^P(?=.)([0-9]{1,4}D)?(T(?=.)([0-9]{1,5}H)?([0-9]{1,6}M)?([0-9]{1,8}S)?)?\z")]
    private static partial Regex Iso();
}
