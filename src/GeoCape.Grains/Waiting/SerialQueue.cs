namespace GeoCape.Grains.Waiting;

/// <summary>Runs a reentrant grain's longer changes one after another, while its quick calls go on.</summary>
internal sealed class SerialQueue
{
    private Task last = Task.CompletedTask;

    public Task RunAsync(Func<Task> change) => RunAsync(async () =>
    {
        await change();
        return true;
    });

    public Task<T> RunAsync<T>(Func<Task<T>> change)
    {
        var next = AfterAsync(last, change);
        last = next;
        return next;
    }

    private static async Task<T> AfterAsync<T>(Task earlier, Func<Task<T>> change)
    {
        await earlier.EndsWithin(Timeout.InfiniteTimeSpan);
        return await change();
    }
}
