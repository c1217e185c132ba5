using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace GeoCape.Grains.Events;

/// <summary>What is wrong on this silo now, for its log, its readiness and its metrics.</summary>
internal sealed class SiloHealth(ILogger<SiloHealth> log)
{
    private readonly ConcurrentDictionary<string, Outage> crashes = [];

    /// <summary>The cluster's Redis does not answer this silo.</summary>
    public Outage Contact { get; } = new(log, "Redis answers again", TimeSpan.Zero);

    /// <summary>The store does not take what is written.</summary>
    public Outage Writes { get; } = new(log, "progress is stored again", TimeSpan.FromSeconds(2));

    /// <summary>Cores cannot reach the grains that give them work.</summary>
    public Outage Work { get; } = new(log, "the cores reach their work again", TimeSpan.FromSeconds(3));

    public Outage CrashesOf(string strategy) => crashes.GetOrAdd(
        strategy, _ => new Outage(log, $"rounds of {strategy} succeed again", TimeSpan.FromMinutes(1)));

    /// <summary>Without Redis, an answer may come from a grain that the cluster has long replaced.</summary>
    public void WorkAnswered()
    {
        if (!Contact.IsOn)
        {
            Work.Succeed();
        }
    }

    public void WriteFailed(string cause, TimeSpan waited = default) =>
        Writes.Fail($"progress cannot be stored: {cause}", waited);
}
