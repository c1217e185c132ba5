using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Grains.Workers;

internal sealed record CoreSettings(int Threads)
{
    /// <summary>Whether the solvers give way to the silo's probes and grains, and to clients on its machine.</summary>
    public bool GivesWay { get; init; } = true;

    /// <summary>Tests put scripted rounds here.</summary>
    public Func<Round, RoundOutcome> RunRound { get; init; } = RoundRunner.Run;
}

/// <summary>This silo's cores: no more solver threads than these ever run on it.</summary>
internal sealed class CorePool(CoreSettings settings, IGrains grains) : IDisposable
{
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(5);

    private Timer? keeper;

    public IReadOnlyList<SolverCore> Cores { get; } =
        [.. Enumerable.Range(0, settings.Threads).Select(index => new SolverCore(index, settings))];

    /// <summary>The cores that are in a round now.</summary>
    public int Busy => Cores.Count(core => !core.Current.IsCompleted);

    public bool IsOpen => keeper is not null;

    /// <summary>Sets the cores to work, and starts again any worker grain that Orleans deactivates.</summary>
    public void Start()
    {
        if (keeper is null)
        {
            keeper = new Timer(_ => CallAll(worker => worker.Start()).Ignore());
            keeper.Change(TimeSpan.Zero, Timing.Lease / 2);
        }
    }

    /// <summary>Cancels the rounds and hands in their last offers, so that other silos can take over at once.</summary>
    public async Task StopAsync()
    {
        if (Interlocked.Exchange(ref keeper, null) is { } running)
        {
            await running.DisposeAsync();
            await CallAll(worker => worker.Stop()).EndsWithin(HandOver);
        }
    }

    public void Dispose()
    {
        Interlocked.Exchange(ref keeper, null)?.Dispose();
        foreach (var core in Cores)
        {
            core.Dispose();
        }
    }

    private async Task CallAll(Func<IWorkerGrain, Task> call) =>
        await Task.WhenAll(Enumerable.Range(0, Cores.Count).Select(index => call(grains.Worker(index))));
}
