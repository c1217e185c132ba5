using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Instances;

/// <summary>The rounds that workers hold. A cancelled one stays until its worker reports, or falls silent.</summary>
internal sealed class RoundLeases(TimeProvider clock)
{
    private readonly Dictionary<Guid, TimeSpan> lastHeard = [];

    /// <summary>When each of those that are not cancelled began.</summary>
    private readonly Dictionary<Guid, TimeSpan> running = [];
    private TimeSpan ended;

    /// <summary>The time of all rounds so far, added up. A lost one counts until it was last heard.</summary>
    public TimeSpan CoreTime => running.Values.Aggregate(ended, (sum, began) => sum + (clock.Now() - began));

    public bool IsEmpty => lastHeard.Count == 0;

    public bool HasRunning => running.Count > 0;

    public bool IsRunning(Guid round) => running.ContainsKey(round);

    public void Grant(Guid round)
    {
        lastHeard[round] = running[round] = clock.Now();
    }

    /// <returns>Whether the round is running.</returns>
    public bool Renew(Guid round)
    {
        if (lastHeard.ContainsKey(round))
        {
            lastHeard[round] = clock.Now();
        }

        return IsRunning(round);
    }

    public void Release(Guid round)
    {
        lastHeard.Remove(round);
        End(round, clock.Now());
    }

    public List<Guid> CancelAll()
    {
        var cancelled = running.Keys.ToList();
        cancelled.ForEach(round => End(round, clock.Now()));
        return cancelled;
    }

    public List<(Guid Round, bool WasRunning)> Expire()
    {
        var oldest = clock.Now() - Timing.Lease;
        var lost =
            lastHeard.Where(lease => lease.Value < oldest).Select(lease => (lease.Key, IsRunning(lease.Key))).ToList();
        foreach (var (round, _) in lost)
        {
            End(round, lastHeard[round]);
            lastHeard.Remove(round);
        }

        return lost;
    }

    private void End(Guid round, TimeSpan at)
    {
        if (running.Remove(round, out var began))
        {
            ended += at - began;
        }
    }
}
