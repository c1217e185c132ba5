using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Solvers;
using GeoCape.Solvers.Replanning;

namespace GeoCape.Client.Operating;

/// <summary>Solves a mission's days in this process, or each as a passing campaign of a cluster.</summary>
/// <param name="Options">How to solve.</param>
internal sealed record DaySolver(SolveOptions Options)
{
    private static readonly TimeSpan LongestDelete = TimeSpan.FromSeconds(10);

    /// <summary>Null for this process.</summary>
    public CampaignClient? Cluster { get; init; }

    /// <summary>Begins the names of its campaigns, so that a later run takes over what a killed one left.</summary>
    public string Owner { get; init; } = "mission";

    /// <param name="replan">What to solve, and the schedule to start from.</param>
    /// <param name="name">No other solve that runs at the same time has it.</param>
    /// <param name="cancellation">Gives up the result.</param>
    /// <exception cref="InvalidDataException">The schedule that came back is not feasible.</exception>
    public async Task<SolveResult> ReplanAsync(Replan replan, string name, CancellationToken cancellation)
    {
        var problem = replan.Problem;
        var start = replan.Previous.Result with { Observations = [.. replan.Salvaged.Select(problem.ToObservation)] };
        var result = Cluster is null
            ? await Task.Run(() => Replanner.Solve(replan, Options, cancellation), cancellation)
            : await OnClusterAsync(name, problem.Instance, start, cancellation);
        cancellation.ThrowIfCancellationRequested();
        var schedule = result.Observations.Select(seen => problem.ToPlacement(seen)!.Value);
        return ScheduleRules.FindFault(problem, schedule) is { } fault
            ? throw new InvalidDataException($"the solver's schedule is not feasible: {fault}")
            : result;
    }

    public async Task<SolveResult> SolveAsync(Instance day, string name, CancellationToken cancellation)
    {
        var result = Cluster is null
            ? await Task.Run(() => Solver.Solve(day, Options, cancellation), cancellation)
            : await OnClusterAsync(name, day, null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    private async Task<SolveResult> OnClusterAsync(
        string name, Instance day, SolveResult? start, CancellationToken cancellation)
    {
        var (cluster, campaign) = (Cluster!, $"{Owner}-{name}");
        var settings = new CampaignSettings { Options = Options with { Threads = null }, FirstPass = TimeSpan.Zero };
        var sent = SubmittedInstance.Of(name, day);
        sent = start is null ? sent : sent.StartingFrom(new Problem(day), start);
        await cluster.SubmitAsync(campaign, [sent], settings, SubmitMode.Fresh, cancellation);
        try
        {
            var status = (await cluster.WatchAsync(campaign, cancellation).LastAsync(cancellation)).Status;
            var instance = (await cluster.AllInstancesAsync(campaign, cancellation))[0];
            return await cluster.ResultAsync(status, instance, cancellation)
                ?? throw new IOException($"the cluster could not solve {day.Name}: {instance.Error ?? "stopped"}");
        }
        finally
        {
            using var patience = new CancellationTokenSource(LongestDelete);
            await cluster.DeleteAsync(campaign, patience.Token);
        }
    }
}
