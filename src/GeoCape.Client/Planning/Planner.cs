using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Solvers.Replanning;

namespace GeoCape.Client.Planning;

/// <summary>Plans and replans a day in a folder. Cancelling either keeps the best plan so far.</summary>
internal static class Planner
{
    /// <summary>Writes a day's instance, solves it with stored state, and publishes the plan.</summary>
    /// <param name="instance">The day.</param>
    /// <param name="solve">Its one path is where the instance goes.</param>
    /// <param name="inputs">The files that must not be replaced.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static async Task<PlanOutcome> PlanAsync(
        Instance instance, SolveRequest solve, IReadOnlyList<string> inputs, CancellationToken cancellation)
    {
        var path = solve.Paths.Single();
        DayFiles.WriteInstance(path, instance, inputs);
        Destination.Announce(path, DayFiles.Describe(instance));
        var code = await StoredSolve.RunAsync(solve, cancellation);

        // After Ctrl-C the best plan so far is published, but never one that an earlier run left behind.
        var result = FolderFiles.ResultFor(path, solve.Folder);
        if (code is ExitCode.Done or ExitCode.RequestUnmet
            || (code == ExitCode.Interrupted && IsResultOf(instance, result)))
        {
            DayFiles.Publish(path, result, inputs);
        }

        return new PlanOutcome(path, result, code);
    }

    /// <summary>Keeps the past of a plan, solves the rest, and writes the result with its derived instance.</summary>
    public static async Task<PlanOutcome> ReplanAsync(Instance forecast, ReplanJob job, CancellationToken cancellation)
    {
        var replan = new Replan(forecast, ReplanFiles.ReadPrevious(job.PreviousPath), job.Request, job.ForecastPath);
        replan.Notes.ForEach(Console.Error.WriteLine);
        replan.Warnings.ForEach(Errors.Warn);
        var limit = job.Options.WorkLimit is { } work
            ? $"{Wording.Amount(work)} units of work"
            : Wording.Seconds(job.Options.TimeLimit.TotalSeconds);
        Console.Error.WriteLine($"replanning from {Wording.Slot(forecast, replan.Request.FirstFreeSlot)} for at most "
            + $"{limit}; Ctrl-C keeps the best plan so far");
        var result = await Task.Run(Solve, CancellationToken.None);
        foreach (var note in result.Provenance?.Notes ?? [])
        {
            Errors.Warn(note);
        }

        var parent = Lineage.ParentFor(job.Folder, job.PreviousPath, replan.Previous.Result, job.Request.Now);
        result = result with { Provenance = result.Provenance! with { Parent = parent } };
        var paths = ReplanFiles.Choose(job.Folder, job.ForecastPath, job.PreviousPath, job.Request.Now);
        InstanceFile.Write(paths.Instance, replan.Instance);
        ResultFile.Write(paths.Result, replan.Instance, result);
        Console.WriteLine(string.Join(Environment.NewLine, PlanChanges.Lines(replan, result)));
        Console.WriteLine(TerminalText.Safe($"Wrote {paths.Result} and its instance, {paths.Instance}"));
        var code = UnmetRequests.Report(replan.Instance, result);
        return new PlanOutcome(
            paths.Instance, paths.Result, cancellation.IsCancellationRequested ? ExitCode.Interrupted : code);

        SolveResult Solve() =>
            FewestChanges.Apply(replan, Replanner.Solve(replan, job.Options, cancellation), job.Options, cancellation);
    }

    private static bool IsResultOf(Instance instance, string path) =>
        File.Exists(path) && ResultFile.Read(path).Provenance?.InstanceHash == InstanceFile.Hash(instance);
}
