using System.Globalization;
using System.Text.RegularExpressions;

namespace GeoCape.Core.Formats.Csv;

/// <summary>Which comes first in a date such as 03/04/2025.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>Dates and times as people and spreadsheets write them. A time with no offset is in UTC.</summary>
internal static partial class TypedTimes
{
    public const string Example = "a time such as 2025-07-15T10:00:00Z";
    public const string NoOffsetWarning = "times with no offset are read as UTC";

    private static readonly string[] DateLayouts =
        ["yyyy-M-d", "yyyyMMdd", "d-MMM-yyyy", "d-MMMM-yyyy", "MMM-d-yyyy", "MMMM-d-yyyy", "d-MMM-yy"];

    private static readonly string[] DayFirst = [.. DateLayouts, "d-M-yyyy", "d-M-yy"];
    private static readonly string[] MonthFirst = [.. DateLayouts, "M-d-yyyy", "M-d-yy"];
    private static readonly string[] ClockLayouts = ["H:mm:ss.FFFFFFF", "H:mm", "HHmmss", "HHmm", "HH"];

    /// <summary>Null when the text is no time, or none with its day and month in this order.</summary>
    public static (DateTimeOffset Time, bool HasOffset)? Parse(string text, DateOrder order)
    {
        var parts = Parts().Match(text.Length <= 64 ? text.Trim() : "").Groups;
        var invariant = CultureInfo.InvariantCulture;
        var date = DateMarks().Replace(parts["date"].Value, "-");
        var clock = parts["clock"].Success ? parts["clock"].Value.Replace(',', '.') : "00";

        // Forecasts name the end of a day 24:00.
        var isEndOfDay = clock is "24:00" or "24:00:00";
        var layouts = order == DateOrder.Dmy ? DayFirst : MonthFirst;
        if (!DateOnly.TryParseExact(date, layouts, invariant, default, out var day)
            || !TimeOnly.TryParseExact(isEndOfDay ? "00" : clock, ClockLayouts, invariant, default, out var time)
            || day.Year is < 1900 or > 2200
            || (parts["half"].Success && time.Hour is 0 or > 12))
        {
            return null;
        }

        if (parts["half"].Success)
        {
            time = time.AddHours((parts["half"].Value is "P" or "p" ? 12 : 0) - (time.Hour == 12 ? 12 : 0));
        }

        var offset = new TimeSpan(Whole(parts["hours"]), Whole(parts["minutes"]), 0);
        var asUtc = new DateTimeOffset(day.AddDays(isEndOfDay ? 1 : 0), time, TimeSpan.Zero);
        var hasOffset = parts["utc"].Success || parts["sign"].Success;
        return offset > TimeSpan.FromHours(14)
            ? null
            : (parts["sign"].Value == "+" ? asUtc - offset : asUtc + offset, hasOffset);
    }

    /// <summary>A time whose day and month cannot be mistaken for each other; else null.</summary>
    public static (DateTimeOffset Time, bool HasOffset)? ParseUnambiguous(string text) =>
        (Parse(text, DateOrder.Dmy), Parse(text, DateOrder.Mdy)) switch
        {
            ({ } dayFirst, { } monthFirst) => dayFirst == monthFirst ? dayFirst : null,
            var (dayFirst, monthFirst) => dayFirst ?? monthFirst,
        };

    private static int Whole(Group digits) => digits.Success
        ? int.Parse(digits.Value, CultureInfo.InvariantCulture)
        : 0;

    [GeneratedRegex(
        """
        ^(?<date>[0-9]{8} | ([0-9]{1,4}|[a-z]{3,9}) [-/.\s]+ ([0-9]{1,2}|[a-z]{3,9}) [-/.,\s]+ [0-9]{1,4})
        ((T|,?\s+) (?<clock>[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]{1,7})?)? | ([0-9]{2}){1,3})
         ((?<=[.,][0-9]{7})[0-9]+)?
         (\s*(?<half>[ap])m)? \s* (?<utc>Z|UTC|GMT)?
         ((?<sign>[-+\u2212]) (?<hours>[0-9]{1,2}) (:?(?<minutes>[0-5][0-9]))?)? )?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();

    [GeneratedRegex(@"[-/.,\s]+")]
    private static partial Regex DateMarks();
}
