using System.Text.Json.Serialization;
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

/// <summary>How an instance stands, in one word.</summary>
internal enum InstanceLabel
{
    Running,
    Waiting,

    /// <summary>Open, in a campaign that is stopped or expired.</summary>
    Paused,

    Failed,

    /// <summary>Ended with a gap.</summary>
    Feasible,

    /// <summary>Optimal by a solver's word, which a check cannot repeat.</summary>
    ProvedBySolver,

    /// <summary>Optimal, and a check proves it from the result alone.</summary>
    Certified,
}

/// <summary>A campaign as users see it. Waiting, running, finished and failed add up to its instances.</summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignStatus")]
internal sealed record CampaignStatus(
    string Name, CampaignState State, int Instances, int Waiting, int Running, int Finished, int Optimal, int Failed,
    int Cores, int Priority, double TimeLimitSeconds, double TargetGap, DateTimeOffset Submitted,
    DateTimeOffset? Deadline, string? StorageFault)
{
    /// <summary>Those of the optimal instances whose proof needs no solver.</summary>
    [Id(0)]
    public int Certified { get; init; }

    /// <summary>Only in the answer to a change: what it did, or left undone, that its user would not expect.</summary>
    [Id(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Notice { get; init; }

    /// <summary>Whether its instances go on until their proofs need no solver.</summary>
    [Id(2)]
    public bool Certify { get; init; }

    [Id(3)]
    public int Seed { get; init; }

    /// <summary>Empty for the default portfolio.</summary>
    [Id(4)]
    public string[] Strategies { get; init; } = [];

    /// <summary>The solving time that its open instances may still use, added up.</summary>
    [Id(5)]
    public double SecondsLeft { get; init; }

    [Id(6)]
    public double? WorkLimit { get; init; }

    /// <summary>The instances that no more time could take further.</summary>
    public int Settled() => Certify ? Certified : Optimal;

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
    string? Error, bool IsCertified = false)
{
    /// <summary>It counts as waiting, but no core will take it until its campaign is resumed.</summary>
    [Id(0)]
    public bool IsPaused { get; init; }

    /// <summary>The time of all its cores, added up.</summary>
    [Id(1)]
    public double CoreSeconds { get; init; }

    /// <summary>When its gain or its bound last moved.</summary>
    [Id(2)]
    public DateTimeOffset? LastImproved { get; init; }

    /// <summary>Its solving time at that moment.</summary>
    [Id(3)]
    public double? LastImprovedSeconds { get; init; }

    public InstanceLabel Label => State switch
    {
        InstanceState.Failed => InstanceLabel.Failed,
        _ when IsOptimal() => IsCertified ? InstanceLabel.Certified : InstanceLabel.ProvedBySolver,
        _ when StopReason is not null => InstanceLabel.Feasible,
        InstanceState.Running => InstanceLabel.Running,
        _ => IsPaused ? InstanceLabel.Paused : InstanceLabel.Waiting,
    };

    /// <summary>A search for a certificate can run out of time after a solver has closed the gap.</summary>
    public bool IsOptimal() => StopReason == Core.Results.StopReason.Optimal || (StopReason is not null && Gap == 0);
}

/// <summary>The instances whose figures changed (at first all that have any), and some of those now running.</summary>
[GenerateSerializer, Immutable, Alias("geocape.CampaignUpdate")]
internal sealed record CampaignUpdate(
    CampaignStatus Status, InstanceStatus[] Changed, InstanceStatus[] Running, WatchCursor Cursor, bool HasMore);

[GenerateSerializer, Immutable, Alias("geocape.WatchCursor")]
internal sealed record WatchCursor(Guid Listing, long Change);
