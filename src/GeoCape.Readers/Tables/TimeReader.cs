using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Tables;

/// <summary>Reads one column's times, however they are written, and in whatever zone the table puts them.</summary>
/// <param name="table">Has the column.</param>
/// <param name="column">Names the cell in messages, and may name a zone or a layout in its heading.</param>
/// <param name="settings">The user's word on what is ambiguous.</param>
/// <param name="textOf">A row's time, which may be put together from several cells.</param>
internal sealed partial class TimeReader(
    Table table, Column column, ReadSettings settings, Func<Table.Row, string> textOf)
{
    private static readonly DateTimeOffset SpreadsheetEpoch = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The same few times recur for every scene.</summary>
    private readonly Dictionary<string, (DateTimeOffset Time, bool HasOffset, string Zone)> known = [];
    private readonly Dictionary<string, TimeZoneInfo?> zones = [];
    private readonly HashSet<(string Series, DateTime Clock)> repeatedHours = [];
    private DateOrder? order = settings.DateOrder ?? OrderInHeadings(table);

    /// <summary>Other columns that hold a part of the time, whose headings may name its zone as well.</summary>
    public Column[] Parts { get; init; } = [];

    /// <param name="row">Has the time.</param>
    /// <param name="zone">The zone that the table gives this row; empty where it gives none.</param>
    /// <param name="series">
    /// Names the rows that follow each other in time, so that the hour that repeats in autumn comes in order.
    /// </param>
    public DateTimeOffset Read(Table.Row row, string zone, string? series = null)
    {
        var text = textOf(row);
        if (!known.TryGetValue(text, out var parsed))
        {
            known[text] = parsed = Parse(row, text);
        }

        if (parsed.HasOffset)
        {
            return parsed.Time;
        }

        var (clock, rules) = (parsed.Time.DateTime, ZoneOf(row, parsed.Zone.Length > 0 ? parsed.Zone : zone));
        if (rules.IsInvalidTime(clock))
        {
            throw row.Refuse(column, $"does not exist in {rules.Id}, where the clocks skip that hour; "
                + "if the table keeps standard time, give its offset, such as UTC-5, for the zone");
        }

        return parsed.Time - (!rules.IsAmbiguousTime(clock) ? rules.GetUtcOffset(clock)
            : series is null || repeatedHours.Add((series, clock)) ? rules.GetAmbiguousTimeOffsets(clock).Max()
            : rules.GetAmbiguousTimeOffsets(clock).Min());
    }

    /// <summary>The zone of a time with no offset: the table's, else the heading's, else the user's.</summary>
    public TimeZoneInfo ZoneOf(Table.Row row, string name)
    {
        if (zones.GetValueOrDefault(name) is { } found)
        {
            return found;
        }

        var heading = Parts.Prepend(column).Select(table.HeadingOf)
            .FirstOrDefault(one => Zones.LooksLikeOne(one?.Unit ?? "")) ?? table.HeadingOf(column);
        var headed = heading is null ? ""
            : Zones.LooksLikeOne(heading.Unit) ? heading.Unit
            : heading.Key.StartsWith("local", StringComparison.Ordinal) ? "local"
            : heading.Key.StartsWith("utc", StringComparison.Ordinal) ? "UTC"
            : "";

        // A heading that says UTC outranks a zone column, which then only describes the place.
        var said = Zones.Find(headed) is not null || name.Length == 0 ? headed : name;
        var zone = Zones.Find(said) ?? Zones.Find(settings.TimeZone ?? "");
        if (zone is null && said.Length > 0)
        {
            throw row.Refuse(column, $"has no offset, and its zone {TerminalText.Quote(said)} is unknown or ambiguous; "
                + $"settle it with --time-zone and {Zones.Example}");
        }

        if (zone is null)
        {
            settings.Warn(TypedTimes.NoOffsetWarning);
        }

        return zones[name] = zone ?? TimeZoneInfo.Utc;
    }

    private static DateOrder? OrderInHeadings(Table table) => table.Headings
        .Select(heading => Heading.KeyOf(heading.Unit) switch
        {
            ['m', 'm', 'd', 'd', 'y', ..] => DateOrder.Mdy,
            ['d', 'd', 'm', 'm', 'y', ..] => DateOrder.Dmy,
            _ => (DateOrder?)null,
        })
        .FirstOrDefault(shown => shown is not null);

    [GeneratedRegex(
        @"^(?<time>.*([0-9]|[0-9 ][AaPp][Mm]|Z))( +(?<zone>[A-Z]{1,3}T|[A-Za-z]+/\S+)| *\[(?<zone>\S+)\])$")]
    private static partial Regex EndsInZone();

    [GeneratedRegex("^(?<date>(19[5-9]|20[0-9])[0-9](0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01]))[_:]?"
        + "(?<clock>([01][0-9]|2[0-3])([0-5][0-9]){0,2}Z?)$")]
    private static partial Regex Compact();

    private (DateTimeOffset Time, bool HasOffset, string Zone) Parse(Table.Row row, string whole)
    {
        var (text, zone) = Split(whole);
        if (Counted(text) is var (counted, isUtc))
        {
            return (counted, isUtc, zone);
        }

        if (TypedTimes.Parse(text, DateOrder.Dmy) != TypedTimes.Parse(text, DateOrder.Mdy))
        {
            order ??= OrderShownByTable()
                ?? throw Refuse("may have the day or the month first; settle it with --date-order dmy or mdy");
        }

        var (time, hasOffset) = TypedTimes.Parse(text, order ?? DateOrder.Dmy) ?? throw Refuse(
            TypedTimes.ParseUnambiguous(text) is null
                ? $"is not {TypedTimes.Example}"
                : $"does not have the {(order == DateOrder.Dmy ? "day" : "month")} first, "
                    + "as other rows or --date-order say");
        return (time, hasOffset, zone);

        BadInputException Refuse(string cause) => whole == row[column]
            ? row.Refuse(column, cause)
            : table.Refuse(row.Line, $"{column.Name} {TerminalText.Quote(whole)} {cause}");
    }

    /// <summary>Parts a time from the zone's name after it, and spells out one such as 2026051213.</summary>
    private (string Time, string Zone) Split(string text)
    {
        text = TypedNumbers.Narrow(text);
        var isUnix = table.HeadingOf(column)?.Text.ToLowerInvariant() is { } heading
            && (heading.Contains("unix") || heading.Contains("epoch"));
        return text.Length > 100 ? (text, "")
            : !isUnix && Compact().IsMatch(text) ? (Compact().Replace(text, "${date}T${clock}"), "")
            : EndsInZone().Match(text) is { Success: true, Groups: var parts }
                ? (parts["time"].Value, parts["zone"].Value)
            : (text, "");
    }

    /// <summary>A Unix time from 1973 on, in seconds or finer, or a spreadsheet's day number from 1954 on.</summary>
    private static (DateTimeOffset Time, bool IsUtc)? Counted(string text)
    {
        if (TypedNumbers.Number(text) is not { } number
            || DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, default, out _))
        {
            return null;
        }

        for (var unit = 1.0; unit <= 1e9; unit *= 1000)
        {
            if (number / unit is >= 1e8 and < 7e9)
            {
                return (DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(1000 * (number / unit))), true);
            }
        }

        return number is >= 20_000 and < 80_000
            ? (SpreadsheetEpoch.AddSeconds(RoundedSeconds(number * 86_400)), false)
            : null;

        // A day number that was saved with four or five decimals misses its minute by seconds.
        static double RoundedSeconds(double seconds) =>
            Math.Abs(Math.IEEERemainder(seconds, 60)) < 4.5 ? 60 * Math.Round(seconds / 60) : Math.Round(seconds);
    }

    /// <summary>One date such as 15/07/2025 settles the order for all.</summary>
    private DateOrder? OrderShownByTable() => table.Rows()
        .Select(row => Split(textOf(row)).Time)
        .Distinct()
        .Select(text => (TypedTimes.Parse(text, DateOrder.Dmy), TypedTimes.Parse(text, DateOrder.Mdy)) switch
        {
            (not null, null) => DateOrder.Dmy,
            (null, not null) => DateOrder.Mdy,
            _ => (DateOrder?)null,
        })
        .FirstOrDefault(shown => shown is not null);
}
