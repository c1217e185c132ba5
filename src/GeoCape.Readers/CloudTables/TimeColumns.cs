using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>Finds the columns of a cloud table that say when, and puts a time together from its parts.</summary>
internal sealed partial class TimeColumns
{
    public static readonly Column Time = new(
        "time", "datetime", "timestamp", "utctime", "localtime", "unixtime", "unixtimestamp", "unix", "epoch",
        "epochtime", "unixepoch", "forecasttime", "observationtime", "obstime", "reporttime", "dt", "utc", "date");

    public static readonly Column Run = new(
        "run", "runtime", "modelrun", "issuetime", "issued", "issuedat", "inittime", "init", "initialtime",
        "initializationtime", "initialisationtime", "referencetime", "reftime", "forecastreferencetime", "basetime",
        "analysistime", "cycle", "rundate", "issuedate", "forecasttime");

    public static readonly Column Lead = new(
        "lead", "leadtime", "step", "forecasthour", "leadhour", "leadh", "leadhr", "leadhrs", "leadtimeh", "leadmin",
        "leadhours", "leadtimehours", "forecasthours", "fhr", "fhour", "fxx", "horizon", "forecastperiod",
        "forecaststep", "steph", "tau", "forecast", "hoursahead", "leadtimehr", "leadtimehrs", "leadtimemin",
        "leadmins", "forecastminute", "minutesahead");

    public static readonly Column Member = new("member", "ensemblemember", "realization", "ensemble", "number");

    private static readonly Column Valid = new(
        "valid time", "validtime", "validat", "validdatetime", "validitytime", "targettime", "verificationtime",
        "validdate", "validfrom", "valid", "forecasttime");

    private static readonly Column Date = new("date", "validdate", "validitydate", "day");
    private static readonly Column Year = new("year", "yr"), Month = new("month", "mo", "mon"), Day = new("day", "dy");
    private static readonly Column Hour = new("hour", "hr"), Minute = new("minute");

    private readonly Table table;
    private readonly Table.Row? first;

    public TimeColumns(Table table)
    {
        (this.table, first) = (table, table.Rows().FirstOrDefault());
        var hasTime = Time.IsIn(table.Headings);

        // Everyday words such as "valid", "run" and "number" may as well head flags and counts.
        Main = UseIf(Valid, text => (!hasTime || IsMoment(text) || TimeOfDay().IsMatch(text)) && !IsOfIssue(text))
            ? Valid
            : UseTime() ? Time
            : AreInParts(table.Headings) ? Hour
            : Run;
        if (Main == Hour)
        {
            Array.ForEach([Year, Month, Day, Hour, Minute], part => table.Use(part));
        }
        else
        {
            UseIf(Run, text => Main == Run || IsMoment(text));
            UseDayOrHour();
        }

        // Beside a valid time, xarray's "time" is that of the run.
        if (Main == Valid && !table.Has(Run))
        {
            UseIf(Run with { OtherNames = ["time"] }, IsMoment);
        }

        UseIf(Lead, text => Main == Run || LeadSeconds(text) is not null);
        UseIf(Member, _ => table.HeadingOf(Member)!.Key != "number" || table.Has(Lead) || table.Has(Run));

        // A bare offset may as well count hours ahead.
        _ = table.Use(Preamble.Zone) || UseIf(
            Preamble.Zone with { OtherNames = ["offset"] }, text => text.Length > 4 && Zones.LooksLikeOne(text));
    }

    /// <summary>The columns that may complete the time in <see cref="Main"/>.</summary>
    public static Column[] Parts => [Hour, Minute, Date];

    /// <summary>The column that has the valid time, or the time to which a lead may have to be added.</summary>
    public Column Main { get; }

    public static bool AreIn(Heading[] header) =>
        Time.IsIn(header) || Valid.IsIn(header) || (Run.IsIn(header) && Lead.IsIn(header)) || AreInParts(header);

    /// <summary>The time in <see cref="Main"/>, with the parts that other columns hold.</summary>
    public string Text(Table.Row row) =>
        Main == Hour ? $"{row[Year]}-{row[Month]}-{row[Day]} {Clock(row[Hour], row[Minute])}"
        : table.Has(Hour) ? $"{row[Main]} {Clock(row[Hour], row[Minute])}"
        : row[Date].Length > 0 && IsClock(row[Main]) ? $"{row[Date]} {Clock(row[Main], "")}"
        : row[Main];

    /// <summary>A bare lead time is in hours, unless its heading has a unit.</summary>
    public double? LeadSeconds(string lead)
    {
        var (number, unit) = TypedNumbers.WithUnit(lead.TrimStart('f', 'F', 'T'));
        var heading = table.HeadingOf(Lead)!;
        return Lengths.Spelt(lead) ?? (number * Lengths.SecondsIn(
            unit != "" ? unit : heading.Unit != "" ? heading.Unit : heading.Key.Contains("min") ? "min" : "h"));
    }

    private static bool AreInParts(Heading[] header) =>
        Array.TrueForAll([Year, Month, Day, Hour], part => part.IsIn(header));

    private static bool IsMoment(string text) => text.Count(char.IsDigit) >= 5 && !TimeOfDay().IsMatch(text);

    /// <summary>13:00, 1 PM, 13 or 1300.</summary>
    private static bool IsClock(string text) =>
        TimeOfDay().IsMatch(text) || (text.Length is > 0 and <= 4 && text.All(char.IsAsciiDigit));

    private static string Clock(string hour, string minute) => hour switch
    {
        _ when hour.Contains(':') => hour,
        [.. var number, 'A' or 'a' or 'P' or 'p', 'M' or 'm'] => $"{number.Trim()}:00 {hour[^2..]}",
        { Length: > 2 } => hour.Insert(hour.Length - 2, ":"),
        _ => $"{hour}:{minute.PadLeft(2, '0')}",
    };

    [GeneratedRegex("^([0-9]{1,2}:[0-9]{2}|[0-9]{1,2} ?[AaPp][Mm]$)")]
    private static partial Regex TimeOfDay();

    /// <summary>A "forecast time" before the row's own time says when the forecast was made.</summary>
    private bool IsOfIssue(string text) => table.HeadingOf(Valid)!.Key == "forecasttime"
        && table.IndexOf(Time.KeyIn(table.Headings)!) is >= 0 and var time
        && TypedTimes.ParseUnambiguous(text)?.Time < TypedTimes.ParseUnambiguous(first![time])?.Time;

    private bool UseIf(Column column, Func<string, bool> isMeant)
    {
        if (table.Use(column) && first is not null && !isMeant(first[column]))
        {
            table.Drop(column);
        }

        return table.Has(column);
    }

    /// <summary>Of a time in UTC and the same on the local clock, the first leaves nothing open.</summary>
    private bool UseTime()
    {
        var key = Time.KeyIn(table.Headings);
        var twins = table.Headings.Index().Where(heading => heading.Item.Key == key).ToList();
        if (twins.Count > 1 && twins.FindAll(twin => Zones.Find(twin.Item.Unit) == TimeZoneInfo.Utc) is [var inUtc])
        {
            table.Use(Time, inUtc.Index);
            return true;
        }

        return table.Use(Time);
    }

    /// <summary>A time of day takes its date from a column of its own, and a date its hour.</summary>
    private void UseDayOrHour()
    {
        if (Date.IsIn(table.Headings) && table.Rows().Any(row => IsClock(row[Main])))
        {
            table.Use(Date);
        }
        else if (Enum.GetValues<DateOrder>().Any(order => TypedTimes.Parse($"{first?[Main]} 12:00", order) is not null)
            && (table.Use(Hour) || UseIf(Hour with { OtherNames = ["time"] }, IsClock)))
        {
            table.Use(Minute);
        }
    }
}
