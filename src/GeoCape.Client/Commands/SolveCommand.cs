using System.CommandLine;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;

namespace GeoCape.Client.Commands;

internal sealed class SolveCommand
{
    private readonly Command command = new("solve", "Solve instances, and write a result file for each.");
    private readonly SearchOptions search;
    private readonly ClusterOptions cluster;

    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the results",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<int?> threads =
        Options.Integer("--threads", "Solver threads [default: all cores]", 1, 4096);

    private readonly Option<int?> metricsPort = Options.Integer(
        "--metrics-port", "Serve Prometheus metrics on this loopback port while solving; 0 for any", 0, 65535);

    private readonly Option<bool> fresh =
        new("--fresh") { Description = "Forget earlier work on these instances, and replace their results" };

    private readonly Option<string?> state = new("--state")
    {
        Description = "Folder for the state that a rerun resumes from [default: .geocape in the results' folder]",
        HelpName = "dir",
    };

    public SolveCommand()
    {
        command.Add(output);
        search = new SearchOptions(command);
        Array.ForEach<Option>([threads, fresh, state, metricsPort], command.Add);
        cluster = new ClusterOptions(command, ClusterOptions.Role.Solve);
        command.SetAction((parsed, interruption) => StoredSolve.RunAsync(
            Read(parsed, parsed.GetRequiredValue(search.Paths), parsed.GetRequiredValue(output)), interruption));
    }

    /// <summary>All of its options but --out, for another command to take too.</summary>
    public IEnumerable<Option> SolvingOptions => command.Options.Where(option => option != output);

    public static Command Create() => new SolveCommand().command;

    /// <summary>Reads the <see cref="SolvingOptions"/>. The paths need not exist yet.</summary>
    public SolveRequest Read(ParseResult parsed, string[] paths, string folder)
    {
        var settings = search.Read(parsed);
        var options = settings.Options with { Threads = parsed.GetValue(threads) };
        return new SolveRequest(paths, folder, settings with { Options = options })
        {
            From = parsed.GetValue(search.From),
            IsFresh = parsed.GetValue(fresh),
            State = parsed.GetValue(state),
            MetricsPort = parsed.GetValue(metricsPort),
            Cluster = cluster.IsGiven(parsed) ? cluster.ReadAddress(parsed) : null,
        };
    }
}
