using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Workers;

/// <summary>One solver thread and its native child process. It outlives its grain's activations.</summary>
internal sealed class SolverCore : IDisposable
{
    private readonly BlockingCollection<Action> jobs = [];
    private readonly SolverProcess native = new();
    private readonly CoreSettings settings;

    public SolverCore(int index, CoreSettings settings)
    {
        this.settings = settings;
        new Thread(Work) { IsBackground = true, Name = $"core {index}" }.Start();
    }

    /// <summary>Unique in the cluster, also across restarts.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N")[..12];

    public int? SolverProcessId => native.ProcessId;

    /// <summary>The latest round, which may have outrun the patience of the grain that started it.</summary>
    public Task Current { get; private set; } = Task.CompletedTask;

    public Task<RoundOutcome> RunAsync(
        Problem problem, RoundOrder order, IRoundLink link, CancellationToken cancellation)
    {
        var ended = new TaskCompletionSource<RoundOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        Current = ended.Task;
        jobs.Add(
            () => ended.SetResult(settings.RunRound(new Round(problem, order, link, native, cancellation))), default);
        return ended.Task;
    }

    public void Dispose()
    {
        jobs.CompleteAdding();
        native.Dispose();
    }

    /// <summary>On Linux this holds for the calling thread alone, and for the processes that it starts.</summary>
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Work()
    {
        if (settings.GivesWay && OperatingSystem.IsLinux())
        {
            _ = Nice(5);
        }

        while (!jobs.IsCompleted)
        {
            RunNextJob();
        }
    }

    /// <summary>In a frame of its own, so that an idle thread does not keep its last instance in memory.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunNextJob()
    {
        if (jobs.TryTake(out var job, Timeout.Infinite))
        {
            job();
        }
    }
}
