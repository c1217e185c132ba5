using GeoCape.Core.Results;

namespace GeoCape.Grains.Contracts;

internal enum CampaignState
{
    Running,

    /// <summary>Stopped or expired, with cores still handing in their last offers.</summary>
    Stopping,

    Stopped,

    /// <summary>The deadline passed with instances still open.</summary>
    Expired,

    /// <summary>Every instance has finished or failed.</summary>
    Finished,
}

internal enum InstanceState
{
    Waiting,
    Running,
    Finished,
    Failed,
}

/// <summary>A campaign as users see it. Waiting, running, finished and failed add up to its instances.</summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignStatus")]
internal sealed record CampaignStatus(
    string Name, CampaignState State, int Instances, int Waiting, int Running, int Finished, int Optimal, int Failed,
    int Cores, int Priority, double TimeLimitSeconds, double TargetGap, DateTimeOffset Submitted,
    DateTimeOffset? Deadline, string? StorageFault)
{
    public bool IsOver() => State is not (CampaignState.Running or CampaignState.Stopping);
}

/// <summary>An instance as users see it. Its figures are stored ones, and absent until there are some.</summary>
/// <remarks>
/// <see cref="IsReused"/> says that its verdict needed no work since the campaign was last started, and
/// <see cref="IsCertified"/> that a checker can prove its bound from its result alone.
/// </remarks>
[GenerateSerializer, Immutable, Alias("geocape.InstanceStatus")]
internal sealed record InstanceStatus(
    string Name, string Title, string Hash, InstanceState State, StopReason? StopReason, double? Gain, double? Bound,
    double? Gap, double Seconds, string? GainBy, string? BoundBy, int OpenSubproblems, int Cores, bool IsReused,
    string? Error, bool IsCertified = false);

/// <summary>The instances whose figures changed (at first all that have any), and some of those now running.</summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignUpdate")]
internal sealed record CampaignUpdate(
    CampaignStatus Status, InstanceStatus[] Changed, InstanceStatus[] Running, WatchCursor Cursor, bool HasMore);

[GenerateSerializer, Immutable, Alias("geocape.WatchCursor")]
internal sealed record WatchCursor(Guid Listing, long Change);
