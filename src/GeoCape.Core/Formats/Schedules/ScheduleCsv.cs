using GeoCape.Core.Chains;
using GeoCape.Core.Rules;
using static GeoCape.Core.Formats.CsvRows;

namespace GeoCape.Core.Formats.Schedules;

/// <summary>Writes a row for each observation. Only the last column, its instrument, is optional.</summary>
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
        using var csv = new CsvRows(writer);
        var (isNamed, latest) = (instance.Instruments.Count > 0, new Placement?[problem.InstrumentCount]);
        csv.Write(isNamed ? [.. Header, "instrument"] : Header);
        foreach (var seen in schedule)
        {
            var (scene, mode) = (instance.Scenes[seen.Scene], problem.Scenes[seen.Scene].Modes[seen.Mode]);
            csv.Write([
                Text(scene.Id),
                Number(seen.Slot),
                Time(instance.TimeOf(seen.Slot)),
                Time(instance.TimeOf(problem.End(seen))),
                Number(mode.Duration),
                Text(mode.Id),
                Number(earnings[seen].Quality),
                Text(scene.Group),
                Number(latest[mode.Instrument] is { } before ? problem.SetupAfter(before, seen) : 0),
                pinned.Contains(seen) ? "true" : "false",
                Number(scene.Lat),
                Number(scene.Lon),
                Number(earnings[seen].Gain),
                .. isNamed ? [Text(problem.InstrumentIdOf(seen))] : Array.Empty<string>(),
            ]);
            latest[mode.Instrument] = seen;
        }
    }

    private static string Time(DateTimeOffset? time) => time is { } value ? IsoTime.Format(value) : "";
}
