using System.Globalization;
using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Operating;

/// <summary>A small mission in a workspace, and its files as another program would read them.</summary>
internal sealed class MissionFolder
{
    public static readonly string[] Sites = ["tampa", "mobile", "sabine", "hatteras", "boston", "erie"];
    public static readonly DateTimeOffset Start = new(2025, 7, 15, 14, 0, 0, TimeSpan.Zero);

    private readonly Workspace workspace;

    /// <summary>Six sites compete for 36 slots of ten minutes in daylight.</summary>
    public MissionFolder(Workspace workspace, string output = "out")
    {
        (this.workspace, Output) = (workspace, output);
        workspace.Write("sites.csv", "id,lat,lon\n" + string.Concat(Sites.Select((id, at) => $"{id},{28 + at},-85\n")));
        workspace.Write("mission.txt", """
            scenes = sites.csv
            start = 2025-07-15T14:00Z
            hours = 6
            slot-seconds = 600
            min-separation = 30m
            max-separation = 60m
            threads = 1
            inbox = inbox

            """);
        Directory.CreateDirectory(workspace.PathOf("inbox"));
    }

    public string Output { get; }

    public List<Dictionary<string, string>> Commands => Table("commands.csv");

    public List<Dictionary<string, string>> Current => Table("current.csv");

    public List<JsonNode> Journal =>
        [.. File.ReadLines(workspace.PathOf(Output, "journal.jsonl")).Select(line => JsonNode.Parse(line))];

    public static string Time(double hours) => $"{Start.AddHours(hours).UtcDateTime:yyyy-MM-ddTHH:mm:ss}Z";

    public static DateTimeOffset TimeOf(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A table with each site's cover on each of some hours after the start.</summary>
    public static string Cloud(int first, int last, Func<int, int, double> coverOfSiteAndHour) =>
        "scene,time,cover\n" + string.Concat(
            from site in Sites.Index()
            from hour in Enumerable.Range(first, last - first + 1)
            select $"{site.Item},{Time(hour)},{coverOfSiteAndHour(site.Index, hour):0.0}\n");

    /// <summary>Puts a file into the inbox as one that was finished a while ago.</summary>
    public void Deliver(string name, string text)
    {
        var hidden = workspace.Write(".delivery", text);
        File.SetLastWriteTimeUtc(hidden, DateTime.UtcNow.AddMinutes(-1));
        File.Move(hidden, workspace.PathOf("inbox", name), overwrite: true);
    }

    public string[] Line(string command, params string[] more) =>
        [command, "--mission", workspace.PathOf("mission.txt"), "--out", workspace.PathOf(Output), .. more];

    public Task<Finished> OnceAsync(double hours, params string[] more) =>
        workspace.RunAsync(Line("operate", ["--once", "--now", Time(hours), .. more]));

    /// <summary>Replays the commands: none is lost, repeated or too late, and they add up to the schedule.</summary>
    public void AssertInAgreement(TimeSpan freeze = default)
    {
        var (commands, current) = (Commands, Current);
        var (live, used) = (new Dictionary<string, Dictionary<string, string>>(), new HashSet<string>());
        foreach (var (index, row) in commands.Index())
        {
            Assert.Equal($"{index + 1}", row["sequence"]);
            Assert.True(TimeOf(row["start"]) >= TimeOf(row["issued"]) + freeze, $"command {index + 1} is too late");
            Assert.True(index == 0 || TimeOf(row["issued"]) >= TimeOf(commands[index - 1]["issued"]));
            Assert.True(row["action"] == "add"
                ? used.Add(row["id"]) && live.TryAdd(row["id"], row)
                : live.Remove(row["id"]));
        }

        var flown = live.Values.OrderBy(row => TimeOf(row["start"])).ToList();
        Assert.All(flown.GroupBy(row => row["instrument"]), own => Assert.All(
            own.Zip(own.Skip(1)), pair => Assert.True(TimeOf(pair.First["end"]) <= TimeOf(pair.Second["start"]))));
        var today = Journal.Select(entry => (string)entry["day"]).Max(StringComparer.Ordinal);
        Assert.Equal(
            flown.Where(row => row["id"].StartsWith(today, StringComparison.Ordinal)).Select(Key).Order(),
            current.Select(Key).Order());

        static string Key(Dictionary<string, string> row) => $"{row["id"]} {row["scene"]} {row["start"]} {row["end"]}";
    }

    private List<Dictionary<string, string>> Table(string name)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(workspace.PathOf(Output, name)), line => line.Split(','));
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
