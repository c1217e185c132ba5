namespace GeoCape.Grains.Waiting;

/// <summary>The periods by which the grains notice failures. Work itself never waits for one.</summary>
internal static class Timing
{
    /// <summary>How often a busy core shows the scheduler, its campaign and its instance that it is alive.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    /// <summary>A core that is silent for this long counts as lost, and its work is handed out again.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    /// <summary>The pause before a failed call or write is tried again.</summary>
    public static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(500);

    /// <summary>The time on a clock that never jumps.</summary>
    public static TimeSpan Now(this TimeProvider clock) => clock.GetElapsedTime(0);
}
