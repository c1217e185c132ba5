using System.Diagnostics;
using GeoCape.Grains.Waiting;
using Orleans.Reminders.Redis;
using Orleans.Storage;

namespace GeoCape.Silo.Campaigns;

/// <summary>Rides out a failover. Every call that goes through here can be repeated without harm.</summary>
internal static class Retries
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <exception cref="IOException">The silos did not answer for a minute.</exception>
    public static async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception failure) when (IsTransient(failure))
            {
                if (Stopwatch.GetElapsedTime(started) > Patience)
                {
                    throw new IOException($"the silos do not answer: {failure.GetBaseException().Message}", failure);
                }

                await Task.Delay(Timing.Retry, cancellation);
            }
        }
    }

    public static Task CallAsync(Func<Task> call, CancellationToken cancellation) => CallAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    private static bool IsTransient(Exception failure) =>
        failure is OrleansException or TimeoutException or InconsistentStateException or RedisRemindersException;
}
