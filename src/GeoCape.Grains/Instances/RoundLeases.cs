using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Instances;

/// <summary>The rounds that workers hold. A cancelled one stays until its worker reports, or falls silent.</summary>
internal sealed class RoundLeases(TimeProvider clock)
{
    private readonly Dictionary<Guid, TimeSpan> lastHeard = [];
    private readonly HashSet<Guid> running = [];

    public bool IsEmpty => lastHeard.Count == 0;

    public bool HasRunning => running.Count > 0;

    public bool IsRunning(Guid round) => running.Contains(round);

    public void Grant(Guid round)
    {
        lastHeard[round] = clock.Now();
        running.Add(round);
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
        running.Remove(round);
    }

    public List<Guid> CancelAll()
    {
        var cancelled = running.ToList();
        running.Clear();
        return cancelled;
    }

    public List<(Guid Round, bool WasRunning)> Expire()
    {
        var oldest = clock.Now() - Timing.Lease;
        var lost =
            lastHeard.Where(lease => lease.Value < oldest).Select(lease => (lease.Key, IsRunning(lease.Key))).ToList();
        lost.ForEach(lease => Release(lease.Key));
        return lost;
    }
}
