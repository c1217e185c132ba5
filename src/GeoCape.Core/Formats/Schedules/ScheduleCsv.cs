using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using GeoCape.Core.Chains;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Formats.Schedules;

/// <summary>Writes a schedule with a row for each observation. Every file has the same columns.</summary>
internal static class ScheduleCsv
{
    private static readonly string[] Header =
    [
        "scene", "slot", "time", "endTime", "duration", "mode", "quality", "group", "setupBefore", "fixed",
        "lat", "lon", "gain",
    ];

    /// <summary>The schedule must be feasible, and by slot.</summary>
    public static void Write(TextWriter writer, Problem problem, Placement[] schedule)
    {
        var instance = problem.Instance;
        var earnings = schedule.GroupBy(seen => seen.Scene)
            .SelectMany(chain => Earning.Of(problem.Scenes[chain.Key], chain))
            .ToDictionary(earning => earning.At);
        var pinned = problem.Fixed.ToHashSet();
        using var csv =
            new CsvWriter(writer, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, true);
        WriteRow(csv, Header);
        foreach (var (index, seen) in schedule.Index())
        {
            var (scene, mode) = (instance.Scenes[seen.Scene], problem.Scenes[seen.Scene].Modes[seen.Mode]);
            WriteRow(csv, [
                Text(scene.Id),
                Number(seen.Slot),
                Time(instance.TimeOf(seen.Slot)),
                Time(instance.TimeOf(problem.End(seen))),
                Number(mode.Duration),
                Text(mode.Id),
                Number(earnings[seen].Quality),
                Text(scene.Group),
                Number(index > 0 ? problem.SetupBetween(schedule[index - 1].Scene, seen.Scene) : 0),
                pinned.Contains(seen) ? "true" : "false",
                Number(scene.Lat),
                Number(scene.Lon),
                Number(earnings[seen].Gain),
            ]);
        }
    }

    private static void WriteRow(CsvWriter csv, string[] cells)
    {
        foreach (var cell in cells)
        {
            // Quotes also keep a cell whole in a spreadsheet that splits at semicolons.
            csv.WriteField(cell, cell.AsSpan().ContainsAny(",;\""));
        }

        csv.NextRecord();
    }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    private static string Text(string? text) =>
        (text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + TerminalText.Safe(text ?? "");

    private static string Number(double? number) => number?.ToString("G15", CultureInfo.InvariantCulture) ?? "";

    private static string Time(DateTimeOffset? time) => time is { } value ? IsoTime.Format(value) : "";
}
