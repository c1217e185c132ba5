using System.CommandLine;
using System.CommandLine.Parsing;
using System.Security.Cryptography;
using System.Text;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Operating;
using GeoCape.Client.Planning;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.Readers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;

namespace GeoCape.Client.Commands;

/// <summary>The options that <c>operate</c> and <c>simulate</c> share, most of them with <c>plan</c> too.</summary>
internal sealed class MissionOptions
{
    /// <summary>A forecast is off by far more, and the next replan is never far away.</summary>
    private const double UsualGap = 0.001;

    private static readonly TimeSpan UsualTimeLimit = TimeSpan.FromSeconds(10);

    /// <summary>These say where or how far to run, and have no bearing on a plan.</summary>
    private static readonly string[] Incidental =
    [
        "--out", "--mission", "--inbox", "--clouds", "--once", "--now", "--metrics-port", "--days", "--fresh",
        "--threads", "--cluster", "--gateway", "--tls-cert", "--tls-key", "--tls-ca",
    ];

    private readonly SolveCommand solve = new();
    private readonly Dictionary<string, Option> solving;

    private readonly Option<string> output = new("--out")
    {
        Description = "The mission's folder; a later run on it goes on from this one",
        HelpName = "dir",
        Required = true,
    };

    private readonly Option<TimeSpan?> freeze = Options.Duration(
        "--freeze", "Never add or cancel what starts this soon [default: 0]", allowZero: true);

    private readonly Option<double?> changeCost = Options.Value(
        "--change-cost", $"What each added or cancelled observation costs [default: {Mission.UsualChangeCost} pairs]");

    private readonly Option<TimeSpan?> fade = Options.Duration(
        "--fade", $"The age at which seen cloud counts half [default: {Outlook.UsualFade.TotalHours}h]");

    private readonly Option<TimeSpan?> horizon = Options.Duration(
        "--horizon", $"Frequent sightings cancel nothing further ahead [default: {Mission.UsualHorizon.TotalHours}h]");

    public MissionOptions(Command command, params Option[] own)
    {
        string[] ofBatches = ["--first-pass", "--from", "--fresh", "--state", "--metrics-port"];
        solving = solve.SolvingOptions.ExceptBy(ofBatches, option => option.Name)
            .ToDictionary(option => option.Name);
        solving["--gap"].Description = $"Stop each solve at this gap [default: {Wording.Percent(UsualGap)}]";
        solving["--time-limit"].Description = $"Solving time for each replan [default: {UsualTimeLimit.TotalSeconds}s]";
        Option[] options =
        [
            InputOptions.Scenes, .. own, output, freeze, changeCost, fade, horizon,
            GoalOptions.Every, GoalOptions.Quality,
            .. BuildOptions.All, FleetOptions.Requests, .. InputOptions.Choices, .. solving.Values,
        ];
        Array.ForEach(options, command.Add);
    }

    /// <summary>Reads the sites, locks the folder, connects to any cluster, and runs a command's own work.</summary>
    /// <exception cref="BadInputException">An option or a file is at fault, or the folder is in use.</exception>
    public async Task<int> RunAsync(
        ParseResult parsed, Func<MissionSetup, Task<int>> work, CancellationToken interruption)
    {
        var (warn, folder) = (Warnings.Once(), DayFiles.Folder(parsed.GetRequiredValue(output)));
        var build = BuildOptions.Read(parsed, warn, usualQuality: "cloud");
        var reading = InputOptions.Settings(parsed, build.SlotSeconds, warn);
        var request = solve.Read(parsed, [], folder);
        var requests = parsed.GetValue(FleetOptions.Requests) is { } path ? RequestFile.Read(path, reading) : [];
        var mission = ReadMission(parsed, build with { Requests = requests }, InputOptions.ReadSites(parsed, reading));
        var solver = new DaySolver(request.Options with
        {
            Gap = IsGiven("--gap") || request.Options.Certify ? request.Options.Gap : UsualGap,
            TimeLimit = IsGiven("--time-limit") ? request.Options.TimeLimit : UsualTimeLimit,
        });
        var command = parsed.CommandResult.Command.Name;
        var setup = new MissionSetup(mission, reading, solver, folder, $"{command} {Fingerprint(parsed)}");
        using var claim = new StateFolder(setup.StateFolder);
        using var connection = request.Cluster is { } address
            ? await ClusterConnection.OpenAsync(address, interruption)
            : null;
        var owner = Hash($"{Environment.MachineName}:{Path.GetFullPath(folder)}")[..10];
        return await work(
            setup with { Solver = solver with { Cluster = connection?.Campaigns, Owner = $"{command}-{owner}" } });

        bool IsGiven(string name) => parsed.GetResult(solving[name]) is not null;
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>Files count by their content, so that the same run may be started from another folder.</summary>
    private static string Fingerprint(ParseResult parsed) => Hash(string.Join(
        '\n',
        from given in parsed.CommandResult.Children.OfType<OptionResult>()
        where !given.Implicit && !Incidental.Contains(given.Option.Name)
        orderby given.Option.Name
        let values = given.Tokens.SelectMany(token => MissionFile.IsPath(given.Option, token.Value)
            ? ForecastFiles.FilesIn([token.Value]).Select(Intake.HashOf)
            : [token.Value])
        select $"{given.Option.Name} {string.Join(' ', values)}"));

    private Mission ReadMission(ParseResult parsed, BuildSettings build, List<Site> sites)
    {
        var (every, quality) = GoalOptions.Read(parsed);
        var goals = (
            from site in sites
            let days = site.GoalEverySeconds / TimeSpan.SecondsPerDay ?? every?.TotalDays
            where days is not null
            select (site.Id, new Goal(Math.Max(1, days.Value), site.GoalQuality ?? quality ?? 0))).ToDictionary();
        var pair = build.ValueAtMin > 0 ? build.ValueAtMin : build.ValueAtMax;
        var mission = new Mission(sites, build)
        {
            Freeze = parsed.GetValue(freeze) ?? TimeSpan.Zero,
            ChangeCost = parsed.GetValue(changeCost) ?? (double)((decimal)Mission.UsualChangeCost * (decimal)pair),
            Fade = parsed.GetValue(fade) ?? Outlook.UsualFade,
            Horizon = parsed.GetValue(horizon) ?? Mission.UsualHorizon,
            Goals = goals,
        };
        var fault = build.Hours > 24 ? "a day begins every 24 hours, so --hours can be no more"
            : mission.Freeze.TotalHours >= build.Hours ? "--freeze must be shorter than the day's --hours"
            : quality is not null && goals.Count == 0 ? "--goal-quality needs --goal-every, or a site's goalEvery"
            : null;
        return fault is null ? mission : throw new BadInputException(fault);
    }
}
