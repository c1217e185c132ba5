using System.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Silo;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Client.Commands;

/// <summary>The satellites, budgets and requests of <c>build</c> and <c>plan</c>.</summary>
internal static class FleetOptions
{
    public static readonly Option<string[]> Satellites = new("--satellite")
    {
        Description = "A satellite and its longitude, such as east=75W; may be repeated",
        HelpName = "name=lon",
    };

    public static readonly Option<string[]> Budgets = new("--budget")
    {
        Description = "A cap for the day or for each such stretch, such as data=120 or data=30/4h; may be repeated",
        HelpName = "resource=limit[/duration]",
    };

    public static readonly Option<string> Requests = new("--requests")
    {
        Description = "A table of images and tasks that are asked for, each within its own time",
        HelpName = "file",
    };

    public static double? Longitude(string text) =>
        TypedNumbers.Degrees(text, "EW") is >= -180 and <= 360 and var lon ? lon : null;

    public static List<Spacecraft> ReadSatellites(ParseResult parsed)
    {
        var satellites = new List<Spacecraft>();
        foreach (var text in parsed.GetValue(Satellites) ?? [])
        {
            if (Split(text) is not var (name, value) || Longitude(value) is not { } lon)
            {
                throw new BadInputException(
                    $"--satellite needs a name and a longitude, such as east=-75 or east=75W, not {Quote(text)}");
            }

            satellites.Add(satellites.Exists(other => name.Equals(other.Name, StringComparison.OrdinalIgnoreCase))
                ? throw new BadInputException($"--satellite gives the name {Quote(name)} twice")
                : new Spacecraft(name, lon));
        }

        return satellites;
    }

    public static List<ResourceCap> ReadBudgets(ParseResult parsed)
    {
        var caps = new List<ResourceCap>();
        foreach (var text in parsed.GetValue(Budgets) ?? [])
        {
            var cap = ReadBudget(text) ?? throw new BadInputException(
                "--budget needs a resource and a whole number of 0 or more, with no unit or thousands mark, such as "
                    + $"data=120 or data=30/4h, not {Quote(text)}");
            caps.Add(cap with { Resource = caps.Find(other => other.Key == cap.Key)?.Resource ?? cap.Resource });
        }

        return caps;
    }

    private static ResourceCap? ReadBudget(string text)
    {
        if (Split(text) is not var (resource, value) || !resource.Any(char.IsLetterOrDigit))
        {
            return null;
        }

        var parts = value.Split('/', 2, StringSplitOptions.TrimEntries);
        if (parts[0].AsSpan().ContainsAny(",.")
            || TypedNumbers.Number(parts[0]) is not (>= 0 and <= Limits.Budget and var limit)
            || !double.IsInteger(limit))
        {
            return null;
        }

        // "30/h" means each hour.
        return parts is not [_, var period] ? new ResourceCap(resource, (long)limit)
            : period != "" && (Quantities.ParseDuration(period) ?? Quantities.ParseDuration($"1{period}")) is { } length
                ? new ResourceCap(resource, (long)limit, length)
            : null;
    }

    private static (string Name, string Value)? Split(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value] ? (name, value) : null;
}
