using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Local;

/// <summary>
/// Runs one grain as Orleans runs a reentrant one: a turn at a time, made on its first call, and made again after it
/// has deactivated.
/// </summary>
internal sealed class LocalActivation(GrainId id, Func<IActivation, Grain> create, CancellationToken shutdown)
    : IActivation
{
    private readonly TaskFactory turns = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
    private Task<Grain>? active;
    private Task deactivating = Task.CompletedTask;
    private TaskCompletionSource? idle;
    private CancellationTokenRegistration onShutdown;
    private List<PeriodicTimer>? timers;
    private int calls;

    public GrainId Id => id;

    public bool HasReminders => false;

    /// <returns>The task that the grain itself returned, once that has ended.</returns>
    public Task<Task> CallAsync(Func<Grain, Task> call) =>
        turns.StartNew(() => ServeAsync(call), CancellationToken.None).Unwrap();

    public IDisposable StartHeartbeat(Func<Task> beat, TimeSpan first, bool keepsAlive = false)
    {
        var timer = new PeriodicTimer(Timing.Heartbeat);
        (timers ??= []).Add(timer);
        BeatAsync().Ignore();
        return timer;

        async Task BeatAsync()
        {
            await Task.Yield();
            for (var isDue = first == TimeSpan.Zero; isDue || await timer.WaitForNextTickAsync(); isDue = false)
            {
                await beat();
            }
        }
    }

    public void DeactivateOnIdle()
    {
        if (active is not null && deactivating.IsCompleted)
        {
            deactivating = DeactivateAsync(active);
        }
    }

    private async Task<Task> ServeAsync(Func<Grain, Task> call)
    {
        while (!deactivating.IsCompleted)
        {
            await deactivating;
        }

        shutdown.ThrowIfCancellationRequested();
        calls++;
        try
        {
            active = active is null or { IsFaulted: true } ? ActivateAsync() : active;
            var answer = call(await active);
            await answer;
            return answer;
        }
        finally
        {
            if (--calls == 0)
            {
                idle?.TrySetResult();
            }
        }
    }

    private async Task<Grain> ActivateAsync()
    {
        var grain = create(this);
        await grain.OnActivateAsync(shutdown);
        onShutdown = shutdown.Register(() => turns.StartNew(DeactivateOnIdle, CancellationToken.None));
        return grain;
    }

    private async Task DeactivateAsync(Task<Grain> grain)
    {
        // The turn that asked for this ends first.
        await Task.Yield();
        if (calls > 0)
        {
            idle = new(TaskCreationOptions.RunContinuationsAsynchronously);
            await idle.Task;
        }

        onShutdown.Unregister();
        timers?.ForEach(timer => timer.Dispose());
        if (grain.IsCompletedSuccessfully)
        {
            await grain.Result.OnDeactivateAsync(default, shutdown).EndsWithin(Timing.Lease);
        }

        (active, idle, timers) = (null, null, null);
    }
}
