using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Planning;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers;

namespace GeoCape.Client.Commands;

/// <summary>The options of <c>build</c> and <c>plan</c> that become their <see cref="BuildSettings"/>.</summary>
internal static class BuildOptions
{
    private static readonly BuildSettings Defaults = new() { Start = default };

    private static readonly TypedOption<(DateTimeOffset Time, bool HasOffset)?> Start =
        new("--start", "time", "When slot 0 begins", TypedTimes.Example, TypedTimes.ParseUnambiguous)
        {
            Option = { Required = true },
        };

    private static readonly TypedOption<double?> Hours =
        Number("--hours", "The length of the day", Defaults.Hours, 0.001, 1e5);

    private static readonly TypedOption<double?> SlotSeconds =
        Number("--slot-seconds", "The length of a slot", Defaults.SlotSeconds, 0.001, 86_400);

    private static readonly TypedOption<double?> MaxCloud = new(
        "--max-cloud",
        "cover",
        $"The most cloud that still allows an observation [default: {Defaults.MaxCloud}; "
            + $"{BuildSettings.GradedMaxCloud} when cloud is graded]",
        "a cover from 0 to 1, such as 0.6 or 60%",
        Silo.Quantities.ParseGap);

    private static readonly TypedOption<double?> MaxZenith =
        Number("--max-zenith", "The solar zenith angle must be below this many degrees", Defaults.MaxZenith, 0, 180);

    private static readonly TypedOption<double?> SatelliteLon = new(
        "--satellite-lon",
        "degrees",
        $"The satellite's longitude, positive east [default: {Defaults.SatelliteLon}]",
        "a longitude such as -95 or 95W",
        FleetOptions.Longitude);

    private static readonly TypedOption<double?> MaxViewAngle = Number(
        "--max-view-angle",
        "The satellite's greatest zenith angle at a scene, in degrees",
        Defaults.MaxViewAngle,
        0,
        90);

    private static readonly Option<TimeSpan?> MinSeparation = Options.Duration(
        "--min-separation",
        $"The shortest revisit, rounded up to slots [default: {Defaults.MinSeparation.TotalMinutes}m]");

    private static readonly Option<TimeSpan?> MaxSeparation = Options.Duration(
        "--max-separation",
        $"The longest revisit that gains, rounded down [default: {Defaults.MaxSeparation.TotalMinutes}m]");

    private static readonly TypedOption<double?> ValueAtMin =
        Number("--value-at-min", "The gain of the shortest revisit", Defaults.ValueAtMin, 0, Limits.Value);

    private static readonly TypedOption<double?> ValueAtMax =
        Number("--value-at-max", "The gain of the longest revisit", Defaults.ValueAtMax, 0, Limits.Value);

    private static readonly Option<TimeSpan?> Duration = Options.Duration(
        "--duration", "An observation's length where its scene has none, rounded up [default: one slot]");

    private static readonly TypedOption<double?> SlewRate = Number(
        "--slew-rate", "Degrees a second that the line of sight turns; makes setups between groups", null, 1e-6, 1e6);

    private static readonly Option<TimeSpan?> SlewAllowance = Options.Duration(
        "--slew-allowance", "Slewing time that an observation's slots already include [default: 0]", allowZero: true);

    private static readonly Option<TimeSpan?> SettlingTime = Options.Duration(
        "--settling-time", "Time to come to rest after a slew; adds to the setups [default: 0]", allowZero: true);

    private static readonly TypedOption<double?> MinGlintAngle = Number(
        "--min-glint-angle", "The least angle between the view and the sun's reflection, in degrees", 0, 0, 180);

    private static readonly TypedOption<string[]> Quality = new(
        "--quality",
        "cloud,air-mass|none",
        "Grade each slot by its clear share, its air mass or both [default: none for build, cloud for plan]",
        "cloud, air-mass, both with a comma between, or none",
        text => text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) is var words
            && (words is ["none"] || words.All(word => word is "cloud" or "air-mass"))
                ? words
                : null);

    private static readonly TypedOption<double?> QualityStep =
        Number("--quality-step", "Quality is rounded to multiples of this", Defaults.QualityStep, 1e-6, 1);

    private static readonly TypedOption<double?> QuotaValue = Number(
        "--quota-value",
        "What each of a scene's least visits gains [default: more than any other observation can]",
        null,
        0,
        Limits.Value);

    public static IEnumerable<Option> All =>
    [
        Start.Option, Hours.Option, SlotSeconds.Option, Quality.Option, QualityStep.Option, MaxCloud.Option,
        MaxZenith.Option, MinGlintAngle.Option, SatelliteLon.Option, MaxViewAngle.Option, MinSeparation, MaxSeparation,
        ValueAtMin.Option, ValueAtMax.Option, QuotaValue.Option, Duration, SlewRate.Option, SlewAllowance, SettlingTime,
        FleetOptions.Satellites, FleetOptions.Budgets,
    ];

    public static BuildSettings Read(ParseResult parsed, Action<string> warn, string usualQuality = "none")
    {
        var (start, hasOffset) = Start.In(parsed)!.Value;
        if (!hasOffset)
        {
            warn(TypedTimes.NoOffsetWarning);
        }

        var quality = Quality.In(parsed) ?? [usualQuality];
        if (quality is ["none"] && QualityStep.In(parsed) is not null)
        {
            warn("--quality-step has no effect without --quality");
        }

        var satellites = FleetOptions.ReadSatellites(parsed);
        if (satellites.Count > 0 && SatelliteLon.In(parsed) is not null)
        {
            throw new BadInputException("give either --satellite or --satellite-lon, not both");
        }

        return new BuildSettings
        {
            Start = start,
            Hours = Hours.In(parsed) ?? Defaults.Hours,
            SlotSeconds = SlotSeconds.In(parsed) ?? Defaults.SlotSeconds,
            MaxCloud = MaxCloud.In(parsed)
                ?? (quality.Contains("cloud") ? BuildSettings.GradedMaxCloud : Defaults.MaxCloud),
            MaxZenith = MaxZenith.In(parsed) ?? Defaults.MaxZenith,
            SatelliteLon = SatelliteLon.In(parsed) ?? Defaults.SatelliteLon,
            MaxViewAngle = MaxViewAngle.In(parsed) ?? Defaults.MaxViewAngle,
            MinSeparation = parsed.GetValue(MinSeparation) ?? Defaults.MinSeparation,
            MaxSeparation = parsed.GetValue(MaxSeparation) ?? Defaults.MaxSeparation,
            ValueAtMin = ValueAtMin.In(parsed) ?? Defaults.ValueAtMin,
            ValueAtMax = ValueAtMax.In(parsed) ?? Defaults.ValueAtMax,
            Duration = parsed.GetValue(Duration),
            SlewRate = SlewRate.In(parsed),
            SlewAllowance = parsed.GetValue(SlewAllowance) ?? Defaults.SlewAllowance,
            SettlingTime = parsed.GetValue(SettlingTime) ?? Defaults.SettlingTime,
            MinGlintAngle = MinGlintAngle.In(parsed) ?? Defaults.MinGlintAngle,
            GradesCloud = quality.Contains("cloud"),
            GradesAirMass = quality.Contains("air-mass"),
            QualityStep = QualityStep.In(parsed) ?? Defaults.QualityStep,
            QuotaValue = QuotaValue.In(parsed),
            Satellites = satellites,
            Budgets = FleetOptions.ReadBudgets(parsed),
        };
    }

    /// <summary>Reads the sites, the forecast and the requests that the command line names.</summary>
    public static DayInputs ReadInputs(ParseResult parsed, BuildSettings settings, Action<string> warn)
    {
        var path = parsed.GetValue(FleetOptions.Requests);
        var requests =
            path is null ? [] : RequestFile.Read(path, InputOptions.Settings(parsed, settings.SlotSeconds, warn));
        var (sites, forecast, files) = InputOptions.Read(parsed, settings.SlotSeconds, warn);
        return new DayInputs(
            settings with { Requests = requests }, sites, forecast, path is null ? files : [.. files, path]);
    }

    public static TypedOption<double?> Number(
        string name, string description, double? usual, double least, double most) => new(
        name,
        "number",
        usual is null ? description : $"{description} [default: {usual}]",
        $"a number from {least:0.######} to {most:N0}",
        text => TypedNumbers.Number(text) is { } number && number >= least && number <= most ? number : null);
}
