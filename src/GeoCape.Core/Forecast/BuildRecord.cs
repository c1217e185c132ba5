using System.Globalization;

namespace GeoCape.Core.Forecast;

/// <summary>The options that an instance was built with, so that two can be told to be of one mission.</summary>
internal static class BuildRecord
{
    /// <summary>By the option's name. Those that are off are left out, as is all that only says which day.</summary>
    public static IReadOnlyDictionary<string, string> Of(BuildSettings settings)
    {
        var isGraded = settings.GradesCloud || settings.GradesAirMass;
        (string Name, object? Value)[] options =
        [
            ("quality", (settings.GradesCloud, settings.GradesAirMass) switch
            {
                (true, true) => "cloud,air-mass",
                (true, false) => "cloud",
                (false, true) => "air-mass",
                _ => "none",
            }),
            ("quality-step", isGraded ? settings.QualityStep : null),
            ("max-cloud", settings.MaxCloud),
            ("max-zenith", settings.MaxZenith),
            ("min-glint-angle", settings.MinGlintAngle > 0 ? settings.MinGlintAngle : null),
            ("satellite-lon", settings.Satellites.Count == 0 ? settings.SatelliteLon : null),
            ("satellite", Listed(settings.Satellites.Select(one => $"{one.Name}={Text(one.Lon)}"))),
            ("max-view-angle", settings.MaxViewAngle),
            ("min-separation", settings.MinSeparation),
            ("max-separation", settings.MaxSeparation),
            ("value-at-min", settings.ValueAtMin),
            ("value-at-max", settings.ValueAtMax),
            ("quota-value", settings.QuotaValue),
            ("duration", settings.Duration),
            ("slew-rate", settings.SlewRate),
            ("slew-allowance", settings.SlewAllowance > TimeSpan.Zero ? settings.SlewAllowance : null),
            ("settling-time", settings.SettlingTime > TimeSpan.Zero ? settings.SettlingTime : null),
            ("budget", Listed(settings.Budgets.Select(cap =>
                $"{cap.Resource}={Text(cap.Limit)}{(cap.Period is { } period ? $"/{Text(period)}" : "")}"))),
        ];
        return options.Where(option => option.Value is not null)
            .ToDictionary(option => option.Name, option => Text(option.Value!));
    }

    private static string? Listed(IEnumerable<string> items) =>
        string.Join(' ', items.Order(StringComparer.Ordinal)) is { Length: > 0 } text ? text : null;

    private static string Text(object value) => value switch
    {
        TimeSpan time when double.IsInteger(time.TotalMinutes) => $"{Text(time.TotalMinutes)}m",
        TimeSpan time => $"{Text(time.TotalSeconds)}s",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
