using System.Diagnostics;
using GeoCape.Grains.Waiting;
using Orleans.Storage;

namespace GeoCape.Grains.Storage;

/// <summary>
/// Runs one write at a time in a grain's background, so that many changes cost one write and no core waits for it.
/// A failed write is tried again, unless another activation has taken the document over.
/// </summary>
internal sealed class WriteBehind(TimeSpan shortestPause, Func<Task> write, Action<Exception> onFailure)
{
    /// <summary>Pauses grow with the time that a write takes, so a large state is written less often.</summary>
    private const int PauseToWriteRatio = 10;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly Signal hurried = new();
    private Task loop = Task.CompletedTask;
    private TaskCompletionSource? flushed;
    private InconsistentStateException? conflict;
    private TimeSpan lastWrite;
    private bool isDue;
    private bool isUrgent;
    private bool isClosed;

    public void Request(bool urgent = false)
    {
        (isDue, isUrgent) = (true, isUrgent || urgent);
        if (urgent)
        {
            hurried.Raise();
        }

        loop = loop.IsCompleted ? RunAsync() : loop;
    }

    /// <summary>Completes when all changes so far are written. Fails if that write does, or after a conflict.</summary>
    public Task FlushAsync()
    {
        if (isClosed)
        {
            return conflict is null ? Task.CompletedTask : Task.FromException(conflict);
        }

        var done = (flushed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        Request(urgent: true);
        return done;
    }

    /// <summary>Starts no more writes, and waits for the one under way.</summary>
    public Task CloseAsync()
    {
        isClosed = true;
        hurried.Raise();
        return loop;
    }

    private async Task RunAsync()
    {
        // The caller's turn ends first: it may have more changes, and a reply to send.
        await Task.Yield();
        while (isDue && !isClosed)
        {
            var pause = Math.Clamp(lastWrite.Ticks * PauseToWriteRatio, shortestPause.Ticks, LongestPause.Ticks);
            await hurried.WaitAsync(() => isUrgent || isClosed, TimeSpan.FromTicks(pause));
            if (!isClosed)
            {
                await WriteAsync();
            }
        }

        if (conflict is null)
        {
            flushed?.SetResult();
        }
        else
        {
            flushed?.SetException(conflict);
        }

        flushed = null;
    }

    private async Task WriteAsync()
    {
        var (waiting, started) = (flushed, Stopwatch.GetTimestamp());
        (flushed, isDue, isUrgent) = (null, false, false);
        try
        {
            await write();
            lastWrite = Stopwatch.GetElapsedTime(started);
            waiting?.SetResult();
        }
        catch (Exception failure)
        {
            conflict = failure as InconsistentStateException;
            (isDue, isClosed) = (true, isClosed || conflict is not null);
            waiting?.SetException(failure);
            onFailure(failure);
            await hurried.WaitAsync(() => isClosed, Timing.Retry);
        }
    }
}
