using System.Text.RegularExpressions;

namespace GeoCape.Client.CommandLine;

/// <summary>Rearranges the parser's help: an example after the usage, and the options in groups.</summary>
/// <remarks>An option that no group names stays at the top, with those of the command itself.</remarks>
internal static partial class HelpPage
{
    private const string Options = "Options:";

    /// <summary>A command that has fewer of a group's options means something of its own by them.</summary>
    private const int SmallestGroup = 3;

    private const string Coast = "--scenes examples/coast/sites.geojson --clouds examples/coast/morning.nc";
    private const string Start = "--start 2026-05-12T10:00Z";
    private const string Day = "examples/day.json results/day.result.json";

    private static readonly (string Title, string Names)[] Groups =
    [
        ("The day and its sky", "start days hours slot-seconds quality quality-step max-cloud max-zenith "
            + "min-glint-angle satellite-lon max-view-angle"),
        ("What observations gain", "min-separation max-separation value-at-min value-at-max quota-value "
            + "goal-every goal-quality"),
        ("Observing and slewing", "duration slew-rate slew-allowance settling-time"),
        ("The mission", "mission satellite budget requests"),
        ("Replanning", "previous now failed pin block release change-cost freeze replan-every"),
        ("Choosing from the forecast", "cloud-variable run member ensemble hold fade max-distance typical-year"),
        ("Reading files that are ambiguous", "id-column time-zone encoding date-order cover-unit time-unit time-is "
            + "positive-longitude position-order"),
        ("The search", "time-limit more work-limit gap certify seed strategies first-pass from threads fresh"),
        ("Addresses to listen on", "http listen advertise silo-port gateway-port"),
        ("Reaching a cluster", "cluster gateway tls-cert tls-key tls-ca"),
    ];

    private static readonly Dictionary<string, string> Examples = new()
    {
        [""] = $"plan {Coast} {Start}",
        ["plan"] = $"plan {Coast} {Start} --out day",
        ["solve"] = "solve examples/day.json --time-limit 10s",
        ["check"] = $"check {Day}",
        ["build"] = $"build {Coast} {Start} --out coast.json",
        ["forecast"] = $"forecast {Coast} --out clouds.csv",
        ["replan"] = "replan examples/day.json --previous results/day.result.json --now 60 --out later",
        ["operate"] = $"operate --scenes examples/coast/sites.geojson --inbox inbox --out flown {Start}",
        ["simulate"] = "simulate --scenes examples/coast/sites.geojson --truth examples/coast/morning.nc "
            + $"{Start} --days 1 --out simulated",
        ["report"] = $"report {Day} --out day.html",
        ["compare"] = "compare slow quick --out study.html",
        ["explain"] = $"explain {Day}",
        ["score"] = $"score {Day}",
        ["export"] = $"export {Day} --format csv",
        ["generate"] = "generate --scenes 80 --mixed --out mixed.json",
        ["bench"] = "bench benchmarks/instances/tiny --time-limit 5s --out bench",
        ["silo"] = "silo --http http://127.0.0.1:8080",
        ["submit"] = "submit benchmarks/instances/large --name night --time-limit 10m --deadline 8h",
        ["status"] = "status night",
        ["watch"] = "watch night",
        ["stop"] = "stop night",
        ["resume"] = "resume night --time-limit 1h",
        ["results"] = "results night --out night",
        ["delete"] = "delete night",
        ["completion"] = "completion > ~/.local/share/bash-completion/completions/geocape",
    };

    /// <param name="command">Its name; empty for the program itself.</param>
    /// <param name="help">As the parser writes it: parts with an empty line between them.</param>
    public static string Arrange(string command, string help)
    {
        var parts = help.ReplaceLineEndings("\n").TrimEnd().Split("\n\n").SelectMany(part =>
            part.StartsWith(Options, StringComparison.Ordinal) ? Grouped(part)
            : part.StartsWith("Usage:", StringComparison.Ordinal) && Examples.TryGetValue(command, out var example)
                ? [part, $"Example:\n  geocape {example}"]
            : [part]);
        return string.Join("\n\n", parts).ReplaceLineEndings();
    }

    private static IEnumerable<string> Grouped(string part)
    {
        var entries = EntryStart().Split(part)[1..];
        var groups = Groups
            .Select(group => (group.Title, Entries: Array.FindAll(
                entries, entry => group.Names.Split(' ').Contains(LongName().Match(entry).Value))))
            .Where(group => group.Entries.Length >= SmallestGroup)
            .ToList();
        string[] own = [Options, .. entries.Except(groups.SelectMany(group => group.Entries))];
        return groups.Select(group => $"{group.Title}:\n{string.Join('\n', group.Entries)}")
            .Prepend(string.Join('\n', own));
    }

    /// <summary>The further lines of a wrapped entry are indented more.</summary>
    [GeneratedRegex("\n(?=  -)")]
    private static partial Regex EntryStart();

    [GeneratedRegex("(?<=--)[a-z-]+")]
    private static partial Regex LongName();
}
