using GeoCape.Grains.Storage;
using Orleans.Storage;

namespace GeoCape.Grains.Tests.Storage;

public sealed class WriteBehindTests
{
    [Fact]
    public Task No_flush_counts_as_done_once_another_activation_has_the_document() => InTurnsAsync(async () =>
    {
        var (began, answer) = (new TaskCompletionSource(), new TaskCompletionSource());
        var writer = new WriteBehind(TimeSpan.Zero, () => began.TrySetResult() ? answer.Task : null, _ => { });
        var first = writer.FlushAsync();
        await began.Task;
        var meanwhile = writer.FlushAsync();

        answer.SetException(new InconsistentStateException("taken over"));

        await Assert.ThrowsAsync<InconsistentStateException>(() => first);
        await Assert.ThrowsAsync<InconsistentStateException>(() => meanwhile);
        await Assert.ThrowsAsync<InconsistentStateException>(writer.FlushAsync);
    });

    private static Task InTurnsAsync(Func<Task> test) =>
        new TaskFactory(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).StartNew(test).Unwrap();
}
