using System.Collections.Concurrent;
using GeoCape.Grains.Events;
using GeoCape.Testing;
using Microsoft.Extensions.Logging;

namespace GeoCape.Grains.Tests.Events;

public sealed class OutageTests : ILogger
{
    private readonly ConcurrentQueue<string> lines = [];

    [Fact]
    public void Each_cause_and_the_end_are_told_once_and_so_is_the_next_outage()
    {
        var outage = new Outage(this, "over", TimeSpan.Zero);
        foreach (var _ in new[] { 1, 2 })
        {
            outage.Succeed();
            Array.ForEach(["down", "down", "full", "down"], cause => outage.Fail(cause, TimeSpan.FromHours(1)));
            Assert.True(outage.Age >= TimeSpan.FromHours(1));
            outage.Succeed();
            outage.Succeed();
            Assert.False(outage.IsOn);
        }

        Assert.Matches(@"^(down\|full\|over, after 36\d\d s\|?){2}$", string.Join('|', lines));
    }

    [Fact]
    public async Task Trouble_that_flickers_is_one_outage_with_few_lines()
    {
        var outage = new Outage(this, "over", TimeSpan.FromSeconds(1));
        for (var attempt = 0; attempt < 100; attempt++)
        {
            outage.Fail($"cause {attempt}");
            outage.Succeed();
        }

        await Eventually.TrueAsync("it is over", () => !outage.IsOn);
        Assert.Equal(5, lines.Count);
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception,
        Func<TState, Exception, string> formatter) => lines.Enqueue(formatter(state, exception));
}
