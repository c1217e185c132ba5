using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Hosting;

namespace GeoCape.Silo;

/// <summary>Solves instances that are in memory, on a silo of its own that stores nothing on disk.</summary>
/// <remarks>It starts in the background, so make it early; one serves any number of calls.</remarks>
internal sealed class EmbeddedSolver(int? threads = null) : IAsyncDisposable
{
    private readonly int threads = threads ?? Environment.ProcessorCount;

    private readonly Task<SiloHost> starting = Task.Run(
        () => SiloHost.StartAsync(new SiloSettings(new CoreSettings(threads ?? Environment.ProcessorCount)), default));

    /// <summary>
    /// One result for each instance, in order. Cancelling stops the search and gives the best so far.
    /// </summary>
    /// <param name="instances">
    /// Valid instances, each with a result to take the schedule and prices from, or null.
    /// </param>
    /// <param name="options">How to solve each.</param>
    /// <param name="cancellation">Throws only if some instance has no result yet.</param>
    /// <exception cref="Core.BadInputException">A warm start is infeasible, or a strategy unknown.</exception>
    /// <exception cref="InvalidOperationException">An instance failed with an internal fault.</exception>
    public async Task<SolveResult[]> SolveAsync(
        IReadOnlyList<(Instance Instance, SolveResult? WarmStart)> instances, SolveOptions options,
        CancellationToken cancellation)
    {
        var batch =
            instances.Select((one, index) => SubmittedInstance.Of($"{index}", one.Instance, one.WarmStart)).ToList();
        var (silo, name) = (await starting, Guid.NewGuid().ToString("N"));
        var settings = new CampaignSettings { Options = options with { Threads = threads } };
        await silo.Campaigns.SubmitAsync(name, batch, settings, SubmitMode.Create, cancellation);
        silo.StartCores();
        try
        {
            await silo.Campaigns.WatchAsync(name, cancellation).LastAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            await silo.Campaigns.StopAsync(name, default);
        }

        var (status, results) = (await silo.Campaigns.StatusAsync(name, default), new List<SolveResult>());
        foreach (var instance in await silo.Campaigns.AllInstancesAsync(name, default))
        {
            results.Add(instance.Error is { } fault
                ? throw new InvalidOperationException($"{instance.Title}: {fault}")
                : await silo.Campaigns.ResultAsync(status, instance, default)
                    ?? throw new OperationCanceledException(cancellation));
        }

        await silo.Campaigns.DeleteAsync(name, default);
        return [.. results];
    }

    public async ValueTask DisposeAsync() => await (await starting).DisposeAsync();
}
