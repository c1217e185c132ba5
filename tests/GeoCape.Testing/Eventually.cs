using System.Diagnostics;
using Xunit;

namespace GeoCape.Testing;

/// <summary>Waits for what other threads and processes bring about, long enough for a loaded machine.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task TrueAsync(string what, Func<bool> holds) => TrueAsync(what, () => Task.FromResult(holds()));

    public static async Task TrueAsync(string what, Func<Task<bool>> holds)
    {
        var started = Stopwatch.GetTimestamp();
        while (!await holds())
        {
            Assert.True(Stopwatch.GetElapsedTime(started) < Patience, $"waited in vain until {what}");
            await Task.Delay(50);
        }
    }
}
