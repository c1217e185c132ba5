namespace GeoCape.Grains.Waiting;

internal static class Tasks
{
    /// <summary>Waits for a task to end, in whatever way, but no longer than a limit. Never throws.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan longest)
    {
        await task.WaitAsync(longest)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }

    /// <summary>A call that a failover swallows would hold its core for all of Orleans' 30 s.</summary>
    /// <exception cref="TimeoutException">It took longer than a lease.</exception>
    public static Task<T> Promptly<T>(this Task<T> call)
    {
        call.Ignore();
        return call.WaitAsync(Timing.Lease);
    }

    /// <summary>Acts on some items at a time. Unlike Parallel.ForEachAsync, it stays on a grain's scheduler.</summary>
    public static async Task ForEachAsync<T>(IEnumerable<T> items, Func<T, Task> act)
    {
        foreach (var batch in items.Chunk(64))
        {
            await Task.WhenAll(batch.Select(act));
        }
    }
}
