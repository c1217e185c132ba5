using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>Times by the CF conventions: so many units since a date, in some calendar.</summary>
internal static partial class CfTimes
{
    private static readonly DateOnly Reform = new(1582, 10, 15);

    public static bool IsTime(Variable variable) => Since().IsMatch(variable.Text("units"));

    /// <summary>Null for a value that is missing, or on a day that the real calendar lacks.</summary>
    /// <exception cref="NotSupportedException">The unit or the calendar is not known.</exception>
    public static DateTimeOffset?[] Read(Variable variable, Variable? withUnits = null)
    {
        withUnits ??= variable;
        var (units, calendar) = (withUnits.Text("units"), withUnits.Text("calendar").ToLowerInvariant());
        var parts = Since().Match(units).Groups;
        var (year, month, day) = ((int)Part("year"), (int)Part("month"), (int)Part("day"));
        var zone = ZoneOf(parts["zone"].Value.Trim());
        int[]? months = calendar switch
        {
            "noleap" or "365_day" or "all_leap" or "366_day" =>
                [31, calendar is "noleap" or "365_day" ? 28 : 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31],
            "360_day" => [.. Enumerable.Repeat(30, 12)],
            "" or "standard" or "gregorian" or "proleptic_gregorian" or "utc" => null,
            _ => throw new NotSupportedException($"the calendar {TerminalText.Quote(calendar)} is not known"),
        };
        if (Lengths.SecondsIn(parts["unit"].Value) is not { } unit || zone is null || year < 1 || month is < 1 or > 12
            || day < 1 || day > (months?[month - 1] ?? DateTime.DaysInMonth(year, month)))
        {
            throw new NotSupportedException($"the unit of time {TerminalText.Quote(units)} is not known");
        }

        var clock = (3600 * Part("hour")) + (60 * Part("minute")) + Part("second") - zone.BaseUtcOffset.TotalSeconds;
        return Array.ConvertAll(StoredNumbers.ReadAll(variable), value =>
        {
            // Days in single precision miss the minute by seconds.
            var seconds = (value * unit) + clock;
            var step = unit >= 3600 && Math.Abs(Math.IEEERemainder(seconds, 60)) < 10 ? 60 : 1;
            seconds = step * Math.Round(seconds / step);
            return double.IsNaN(seconds) ? null
                : Math.Abs(seconds) > 1e11 ? throw new InvalidDataException()
                : months is null ? Real(Epoch(), seconds)
                : Modelled(months, (year * months.Sum()) + months[..(month - 1)].Sum() + day - 1, seconds);
        });

        double Part(string name) =>
            parts[name].Success ? double.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;

        // Days from 0001-01-01. Before the reform the standard calendar is the Julian one, which leaps every century.
        double Epoch()
        {
            var (date, centuries) = (new DateOnly(year, month, day), (year - (month < 3 ? 1 : 0)) / 100);
            var isJulian = date < Reform && calendar != "proleptic_gregorian";
            return date.DayNumber + (isJulian ? centuries - (centuries / 4) - 2 : 0);
        }
    }

    /// <summary>In UDUNITS, -6, -600 and -6:00 are all six hours.</summary>
    private static TimeZoneInfo? ZoneOf(string text) => text == "" ? TimeZoneInfo.Utc
        : Offset().Match(text) is not { Success: true, Groups: var parts } ? Zones.Find(text)
        : Zones.Find($"{parts["hours"].Value}:{parts["minutes"].Value.PadLeft(2, '0')}");

    [GeneratedRegex("^(?<hours>[-+]?[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?$")]
    private static partial Regex Offset();

    private static DateTimeOffset Real(double epochDays, double seconds) =>
        (epochDays + (seconds / 86_400)) / 365.25 is >= 1700 and <= 2400
            ? default(DateTimeOffset).AddSeconds((86_400 * epochDays) + seconds)
            : throw new InvalidDataException();

    /// <summary>A date in a climate model's calendar, whose years are all alike.</summary>
    private static DateTimeOffset? Modelled(int[] months, int epochDays, double seconds)
    {
        var days = Math.Floor(seconds / 86_400);
        var (year, day) = Math.DivRem(epochDays + (int)days, months.Sum());
        var month = 0;
        while (day >= months[month])
        {
            day -= months[month++];
        }

        return year is < 1700 or > 2400 ? throw new InvalidDataException()
            : day >= DateTime.DaysInMonth(year, month + 1) ? null
            : new DateTimeOffset(year, month + 1, day + 1, 0, 0, 0, default).AddSeconds(seconds - (86_400 * days));
    }

    [GeneratedRegex(
        """
        ^(?<unit>[a-z]+)\ +since\ +
        ( (?<year>[0-9]{1,4})-(?<month>[0-9]{1,2})-(?<day>[0-9]{1,2})
          ([T_\ ]+(?<hour>[0-9]{1,2})(:(?<minute>[0-9]{1,2})(:(?<second>[0-9]{1,2}(\.[0-9]*)?))?)?)?
        | (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})
          ([T\ ](?<hour>[0-9]{2})((?<minute>[0-9]{2})(?<second>[0-9]{2})?)?)? )
        \ *(?<zone>.*)$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Since();
}
