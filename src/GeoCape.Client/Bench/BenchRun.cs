using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Rules;

namespace GeoCape.Client.Bench;

/// <summary>
/// Runs the portfolios one after another, and keeps the files up to date with those that are through.
/// </summary>
/// <param name="contenders">The portfolios.</param>
/// <param name="batches">Instance files; each batch gets a process for each portfolio and seed.</param>
/// <param name="folder">Receives the results, the CSV files and the plot.</param>
/// <param name="threads">The same for all.</param>
internal sealed class BenchRun(Contender[] contenders, string[][] batches, string folder, int threads)
{
    private readonly List<Trial> trials = [];

    /// <summary>By instance. The solver never sees them.</summary>
    public Dictionary<string, Reference> References { get; init; } = [];

    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(CancellationToken interruption)
    {
        try
        {
            // Taking turns by seed spreads a slow spell of the machine over all portfolios.
            for (var seed = 0; seed < contenders.Max(contender => contender.Seeds); seed++)
            {
                foreach (var contender in contenders.Where(contender => seed < contender.Seeds))
                {
                    await RunAsync(contender, seed, interruption);
                    WriteFiles();
                }
            }
        }
        finally
        {
            if (trials.Count > 0)
            {
                BenchTables.Print(Standing.Of(trials));
                Console.WriteLine();
                Console.WriteLine(TerminalText.Safe($"Wrote summary.csv, runs.csv and convergence.svg to {folder}"));
            }
        }

        var contradictions = Contradictions(trials).Concat(trials.Select(AgainstReference).OfType<string>()).ToList();
        contradictions.ForEach(Errors.Report);
        return contradictions is [] ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>
    /// No checker can repeat an exact solver's bound, but another portfolio's schedule can refute it.
    /// </summary>
    public static IEnumerable<string> Contradictions(IEnumerable<Trial> trials) =>
        from same in trials.GroupBy(trial => trial.Instance)
        let best = same.MaxBy(trial => trial.Result.Gain)
        let lowest = same.MinBy(trial => trial.Result.Bound)
        where !Tolerance.Closes(best.Result.Gain, lowest.Result.Bound)
        select $"{same.Key}: the bound {lowest.Result.Bound} of {lowest.Contender.Name} "
            + $"is below the gain {best.Result.Gain} of {best.Contender.Name}";

    /// <summary>A table's values are rounded, so they get the tolerance of a gain of 1 at least.</summary>
    private static string? AgainstReference(Trial trial)
    {
        var (gain, bound, source) = (trial.Result.Gain, trial.Result.Bound, trial.Contender.Name);
        var leeway = Tolerance.At(Math.Max(1, Math.Abs(bound)));
        return bound < trial.Reference?.Best - leeway
            ? $"{trial.Instance}: the bound {bound} of {source} is below the reference gain {trial.Reference?.Best}"
            : gain > trial.Reference?.Bound + leeway
            ? $"{trial.Instance}: the gain {gain} of {source} is above the reference bound {trial.Reference?.Bound}"
            : null;
    }

    private async Task RunAsync(Contender contender, int seed, CancellationToken interruption)
    {
        var (label, instances) = ($"{contender.Name}, seed {seed}", batches.Sum(batch => batch.Length));
        Console.Error.WriteLine(
            $"{label}: {Wording.Count(instances, "instance")} on {Wording.Count(threads, "thread")}, "
            + $"up to {contender.Limit} each");
        var (runner, done) = (new TrialRunner(folder, threads), new List<Trial>());
        foreach (var batch in batches)
        {
            done.AddRange(await runner.RunAsync(contender, seed, batch, interruption));
        }

        trials.AddRange(done.Select(trial => trial with { Reference = References.GetValueOrDefault(trial.Instance) }));
        Console.Error.WriteLine(
            $"{label}: {done.Count(trial => trial.Result.IsOptimal)} proved "
            + $"in {Wording.Seconds(done.Sum(trial => trial.Result.Seconds))}");
    }

    private void WriteFiles()
    {
        var standings = Standing.Of(trials);
        AtomicFile.Write(Path.Combine(folder, "runs.csv"), writer => BenchCsv.WriteRuns(writer, trials));
        AtomicFile.Write(
            Path.Combine(folder, "summary.csv"), writer => BenchCsv.WriteSummary(writer, standings, threads));
        AtomicFile.Write(Path.Combine(folder, "convergence.svg"), ConvergencePlot.Draw(standings));
    }
}
