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
/// The sites and the forecast, as <c>forecast</c>, <c>build</c> and <c>plan</c> take them. Only <see cref="Read"/> may
/// touch the readers, so that other commands never load them.
/// </summary>
internal static class InputOptions
{
    private static readonly Option<string> Scenes = new("--scenes")
    {
        Description = "The sites: a table or workbook of id, lat and lon, GeoJSON or KML",
        HelpName = "file",
        Required = true,
    };

    private static readonly Option<string[]> Clouds = new("--clouds")
    {
        Description = "The forecast: GRIB, NetCDF, a weather service's JSON or tables; files or folders, packed or not",
        HelpName = "path...",
        Required = true,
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
        Choice("--time-is", "What a table's time is, beside a lead time", "run", "valid");

    private static readonly TypedOption<string> PositiveLongitude =
        Choice("--positive-longitude", "Which way the bare longitudes of a table of sites count", "east", "west");

    private static readonly TypedOption<string> PositionOrder =
        Choice("--position-order", "The order of two bare coordinates in one cell", "lat-lon", "lon-lat");

    public static IEnumerable<Option> Files => [Scenes, Clouds];

    public static IEnumerable<Option> Choices =>
    [
        Variable, Run.Option, Member, Hold, MaxDistance.Option, TypicalYear, IdColumn, TimeZone, CodePage.Option,
        Order.Option, CoverUnit.Option, TimeUnit.Option, TimeIs.Option, PositiveLongitude.Option, PositionOrder.Option,
    ];

    /// <returns>What was read, and from which files.</returns>
    public static (List<Site> Sites, CloudForecast Forecast, List<string> Files) Read(
        ParseResult parsed, double slotSeconds, Action<string> warn)
    {
        var (scenes, clouds) = (parsed.GetRequiredValue(Scenes), parsed.GetRequiredValue(Clouds));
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
            Hold = parsed.GetValue(Hold),
            TypicalYear = parsed.GetValue(TypicalYear),
            TimeZone = parsed.GetValue(TimeZone),
            Encoding = CodePage.In(parsed),
            DateOrder = Order.In(parsed) is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
            CoverUnit = CoverUnit.In(parsed),
            TimeUnit = TimeUnit.In(parsed),
            IsTimeOfRun = Is(TimeIs, "run"),
            SlotSeconds = slotSeconds,
        };
        settings = settings with { MaxDistanceKm = MaxDistance.In(parsed) ?? settings.MaxDistanceKm };
        var sites = SiteFile.Read(scenes, settings with
        {
            IdColumn = parsed.GetValue(IdColumn),
            IsWestPositive = Is(PositiveLongitude, "west"),
            IsLonFirst = Is(PositionOrder, "lon-lat"),
        });
        return (sites, ForecastFiles.Read(clouds, sites, settings), [scenes, .. ForecastFiles.FilesIn(clouds)]);

        bool? Is(TypedOption<string> option, string choice) => option.In(parsed) is { } given ? given == choice : null;
    }

    private static Option<string> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    private static TypedOption<string> Choice(string name, string description, params string[] choices) => new(
        name,
        string.Join('|', choices),
        description,
        $"one of {string.Join(", ", choices)}",
        text => Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));
}
