using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;
using GeoCape.Core.Model;

namespace GeoCape.Core.Forecast;

/// <summary>Reads the list of scenes. An empty optional cell leaves the scene with the settings' value.</summary>
internal sealed partial class SceneTable(CsvTable table, BuildSettings settings, Action<string> warn)
{
    private static readonly CsvColumn Id = new("id", true, "sceneid", "scene", "scenename", "name");
    private static readonly CsvColumn Lat = new("lat", true, "latitude");
    private static readonly CsvColumn Lon = new("lon", true, "longitude", "long", "lng");
    private static readonly CsvColumn MinSeparation = new("minSeparation", false, "minimumseparation", "minsep");
    private static readonly CsvColumn MaxSeparation = new("maxSeparation", false, "maximumseparation", "maxsep");
    private static readonly CsvColumn ValueAtMin = new("valueAtMin", false);
    private static readonly CsvColumn ValueAtMax = new("valueAtMax", false);
    private static readonly CsvColumn Duration = new("duration", false);
    private static readonly CsvColumn Group = new("group", false);

    public static CsvColumn[] Columns { get; } =
        [Id, Lat, Lon, MinSeparation, MaxSeparation, ValueAtMin, ValueAtMax, Duration, Group];

    /// <summary>The settings' gain in slots: the minimum separation rounds up, and the maximum down.</summary>
    public static GainRule SharedGain(BuildSettings settings)
    {
        var gain = new GainRule(
            Math.Max(1, settings.SlotsCovering(settings.MinSeparation.TotalSeconds)),
            settings.SlotsWithin(settings.MaxSeparation.TotalSeconds),
            settings.ValueAtMin,
            settings.ValueAtMax);
        return gain.MaxSeparation >= gain.MinSeparation
            ? gain
            : throw new BadInputException($"--max-separation {BelowMinimum(gain, settings)}");
    }

    /// <summary>The scenes, with no windows yet.</summary>
    public List<Scene> Read()
    {
        var shared = SharedGain(settings);
        var lineOf = new Dictionary<string, int>();
        var scenes = new List<Scene>();
        foreach (var row in table.Rows())
        {
            if (row[Id].Length == 0 || !lineOf.TryAdd(row[Id], row.Line))
            {
                throw row.Refuse(Id, $"is a duplicate scene id; it is on line {lineOf.GetValueOrDefault(row[Id])} too");
            }

            if (row[Id].ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM")
            {
                throw row.Refuse(Id, "looks like a row of totals, not a scene; remove the row or rename the scene");
            }

            scenes.Add(scenes.Count < Limits.Scenes
                ? ReadScene(row, shared)
                : throw Refusal.AtLine(table.Source, row.Line, $"more scenes than the limit of {Limits.Scenes:N0}"));
        }

        var spellings = scenes.Select(scene => scene.Group).OfType<string>().Distinct()
            .GroupBy(group => TypedNumbers.Narrow(group).TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        foreach (var alike in spellings.Where(alike => alike.Count() > 1))
        {
            warn($"{table.Source}: {string.Join(" and ", alike.Select(TerminalText.Quote))} count as different groups");
        }

        return scenes.Count > 0 ? scenes : throw Refusal.Of(table.Source, "there are no scenes below the header");
    }

    private static string BelowMinimum(GainRule gain, BuildSettings settings) =>
        $"rounds down to {gain.MaxSeparation} slots of {settings.SlotSeconds} s, "
        + $"below the minimum separation, which rounds up to {gain.MinSeparation}";

    [GeneratedRegex("^[1-9][0-9]{0,2}(?<mark>[.,])[0-9]{3}$")]
    private static partial Regex LikeThousands();

    private Scene ReadScene(CsvTable.Row row, GainRule shared)
    {
        var gain = new GainRule(
            Seconds(row, MinSeparation) is { } min ? Math.Max(1, settings.SlotsCovering(min)) : shared.MinSeparation,
            Seconds(row, MaxSeparation) is { } max ? settings.SlotsWithin(max) : shared.MaxSeparation,
            Value(row, ValueAtMin) ?? shared.ValueAtMin,
            Value(row, ValueAtMax) ?? shared.ValueAtMax);
        if (gain.MaxSeparation < gain.MinSeparation)
        {
            throw Refusal.AtLine(table.Source, row.Line, $"the maximum separation {BelowMinimum(gain, settings)}");
        }

        return new Scene
        {
            Id = row[Id],
            Lat = TypedNumbers.Degrees(row[Lat], "NS") is >= -90 and <= 90 and var lat
                ? lat
                : throw row.Refuse(Lat, "is not a number of degrees from -90 to 90"),
            Lon = TypedNumbers.Degrees(row[Lon], "EW") is >= -180 and <= 360 and var lon
                ? lon
                : throw row.Refuse(Lon, "is not a number of degrees east, from -180 to 360"),
            Windows = [],
            Gain = gain == shared ? null : gain,
            Duration =
                Math.Max(1, settings.SlotsCovering(Seconds(row, Duration) ?? settings.Duration?.TotalSeconds ?? 0)),
            Group = row[Group].Length > 0 ? row[Group] : null,
        };
    }

    private double? Value(CsvTable.Row row, CsvColumn column) => row[column] switch
    {
        "" => null,
        var text when LikeThousands().Match(text).Groups["mark"].Value == (table.HasDecimalCommas ? "." : ",") =>
            throw row.Refuse(column, "may be thousands or a decimal; drop the mark, or add a 0 to the decimals"),
        var text => TypedNumbers.Number(text) is >= 0 and var value
            ? value
            : throw row.Refuse(column, "is not a number of 0 or more"),
    };

    private double? Seconds(CsvTable.Row row, CsvColumn column)
    {
        if (row[column].Length == 0)
        {
            return null;
        }

        var (number, unit) = TypedNumbers.WithUnit(row[column]);
        var seconds = number * (unit.Length > 0 ? unit : settings.TimeUnit ?? table.UnitOf(column)) switch
        {
            "slot" or "slots" => settings.SlotSeconds,
            "s" or "sec" or "second" or "seconds" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hour" or "hours" => 3600,
            "" when number is not null =>
                throw row.Refuse(column, $"has no unit; write {number}m or {number} slots, or give --time-unit"),
            _ => double.NaN,
        };
        return seconds > 0
            ? seconds
            : throw row.Refuse(column, "is not a length of time such as 90s, 60m, 2h or 3 slots");
    }
}
