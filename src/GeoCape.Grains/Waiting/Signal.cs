namespace GeoCape.Grains.Waiting;

/// <summary>Wakes whoever is waiting for a change. For use within one grain.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? next;

    public void Raise()
    {
        next?.SetResult();
        next = null;
    }

    /// <summary>Waits until the condition holds, testing it after each change, or until the time is up.</summary>
    public async Task WaitAsync(Func<bool> condition, TimeSpan longest)
    {
        var started = TimeProvider.System.GetTimestamp();
        while (!condition() && longest - TimeProvider.System.GetElapsedTime(started) is { Ticks: > 0 } left)
        {
            next ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (!await next.Task.EndsWithin(left))
            {
                return;
            }
        }
    }
}
