using System.CommandLine;
using System.Text;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Client.Commands;

/// <summary>
/// The sites and the forecast, as <c>forecast</c>, <c>build</c> and <c>plan</c> take them. Only its methods may touch
/// the readers, so that other commands never load them.
/// </summary>
internal static class InputOptions
{
    public static readonly Option<string> Scenes = new("--scenes")
    {
        Description = "The sites: a table of id, lat and lon, GeoJSON, KML, GPX, a shapefile or a GeoPackage",
        HelpName = "file",
        Required = true,
    };

    private static readonly Option<string[]> Clouds = Paths(
        "--clouds",
        "The cloud: GRIB, NetCDF, satellite masks, a weather service's JSON or tables; files or folders, packed or not",
        isRequired: true);

    private static readonly Option<bool> Ensemble =
        new("--ensemble") { Description = "Each file is one member of an ensemble, and their mean is used" };

    private static readonly Option<string> Variable = Text(
        "--cloud-variable", "name", "The field, variable or column to read [default: total cloud cover]");

    private static readonly TypedOption<DateTimeOffset?> Run = new(
        "--run",
        "time",
        "Leave out runs that began after this [default: the newest run counts]",
        TypedTimes.Example,
        text => TypedTimes.ParseUnambiguous(text)?.Time);

    private static readonly Option<int?> Member =
        Options.Integer("--member", "One member of an ensemble [default: their mean]", 0);

    private static readonly Option<TimeSpan?> Hold = Options.Duration(
        "--hold", "How long a reading may hold [default: for the forecast's step, and at most a day]");

    private static readonly TypedOption<double?> MaxDistance = BuildOptions.Number(
        "--max-distance", "Kilometres from a scene to a point forecast, at most [default: 50]", null, 0, 20_040);

    private static readonly Option<int?> TypicalYear =
        Options.Integer("--typical-year", "Move the months of a TMY3 file to this year", 1900, 2200);

    private static readonly Option<string> IdColumn =
        Text("--id-column", "name", "The column or property that names the sites");

    private static readonly Option<string> Layer =
        Text("--layer", "name", "The layer of sites in a GeoPackage or a zip of shapefiles");

    private static readonly Option<string> TimeZone =
        Text("--time-zone", "zone", "The zone of a table's times that have no offset [default: UTC]");

    private static readonly TypedOption<Encoding> CodePage = new(
        "--encoding",
        "name",
        "The code page of text that is not Unicode",
        "a code page such as windows-1252, windows-1251 or shift_jis",
        CsvDecoder.EncodingNamed);

    private static readonly TypedOption<string> Order =
        Choice("--date-order", "How to read a date such as 03/04/2025", "dmy", "mdy");

    private static readonly TypedOption<string> CoverUnit =
        Choice("--cover-unit", "The unit of a bare cover", "fraction", "percent", "tenths", "oktas");

    private static readonly TypedOption<string> TimeUnit =
        Choice("--time-unit", "The unit of a scene's bare separation or duration", "slots", "s", "m", "h");

    private static readonly TypedOption<string> TimeIs =
        Choice("--time-is", "What a file's time is, beside a lead time", "run", "valid");

    private static readonly TypedOption<string> PositiveLongitude =
        Choice("--positive-longitude", "Which way the bare longitudes of a table of sites count", "east", "west");

    private static readonly TypedOption<string> PositionOrder =
        Choice("--position-order", "The order of two bare coordinates in one cell", "lat-lon", "lon-lat");

    public static IEnumerable<Option> Files => [Scenes, Clouds];

    public static IEnumerable<Option> Choices =>
    [
        Variable, Run.Option, Member, Ensemble, Hold, MaxDistance.Option, TypicalYear, IdColumn, Layer, TimeZone,
        CodePage.Option, Order.Option, CoverUnit.Option, TimeUnit.Option, TimeIs.Option, PositiveLongitude.Option,
        PositionOrder.Option,
    ];

    /// <summary>An option that takes files and folders.</summary>
    public static Option<string[]> Paths(string name, string description, bool isRequired = false) => new(name)
    {
        Description = description,
        HelpName = "path...",
        Required = isRequired,
        AllowMultipleArgumentsPerToken = true,
        Validators =
        {
            // The paths would otherwise swallow a misspelt option.
            result =>
            {
                var words = result.Tokens.Select(token => token.Value);
                if (words.FirstOrDefault(word => word.StartsWith('-') && !Path.Exists(word)) is { } option)
                {
                    result.AddError($"unknown option '{option}'");
                }
            },
        },
    };

    /// <returns>What was read, and from which files.</returns>
    public static (List<Site> Sites, CloudForecast Forecast, List<string> Files) Read(
        ParseResult parsed, double slotSeconds, Action<string> warn)
    {
        var (scenes, clouds) = (parsed.GetRequiredValue(Scenes), parsed.GetRequiredValue(Clouds));
        var settings = Settings(parsed, slotSeconds, warn);
        var sites = ReadSites(parsed, settings);
        return (sites, ForecastFiles.Read(clouds, sites, settings), [scenes, .. ForecastFiles.FilesIn(clouds)]);
    }

    public static List<Site> ReadSites(ParseResult parsed, ReadSettings settings) => SiteFile.Read(
        parsed.GetRequiredValue(Scenes),
        settings with
        {
            IdColumn = parsed.GetValue(IdColumn),
            Layer = parsed.GetValue(Layer),
            IsWestPositive = Is(parsed, PositiveLongitude, "west"),
            IsLonFirst = Is(parsed, PositionOrder, "lon-lat"),
        });

    /// <summary>What <see cref="Choices"/> say.</summary>
    public static ReadSettings Settings(ParseResult parsed, double slotSeconds, Action<string> warn)
    {
        if (parsed.GetValue(TimeZone) is { } zone && Zones.Find(zone) is null)
        {
            throw new BadInputException($"--time-zone needs {Zones.Example}, not {TerminalText.Quote(zone)}");
        }

        var settings = new ReadSettings
        {
            Warn = warn,
            Tell = choice => Console.Error.WriteLine(TerminalText.Safe($"read {choice}")),
            Variable = parsed.GetValue(Variable),
            Run = Run.In(parsed),
            Member = parsed.GetValue(Member),
            IsEnsemble = parsed.GetValue(Ensemble),
            Hold = parsed.GetValue(Hold),
            TypicalYear = parsed.GetValue(TypicalYear),
            TimeZone = parsed.GetValue(TimeZone),
            Encoding = CodePage.In(parsed),
            DateOrder = Order.In(parsed) is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
            CoverUnit = CoverUnit.In(parsed),
            TimeUnit = TimeUnit.In(parsed),
            IsTimeOfRun = Is(parsed, TimeIs, "run"),
            SlotSeconds = slotSeconds,
        };
        return settings with { MaxDistanceKm = MaxDistance.In(parsed) ?? settings.MaxDistanceKm };
    }

    private static bool? Is(ParseResult parsed, TypedOption<string> option, string choice) =>
        option.In(parsed) is { } given ? given == choice : null;

    private static Option<string> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    private static TypedOption<string> Choice(string name, string description, params string[] choices) => new(
        name,
        string.Join('|', choices),
        description,
        $"one of {string.Join(", ", choices)}",
        text => Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));
}
