using GeoCape.Core.Results;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Contracts;

/// <summary>
/// Owns one instance's incumbent, bound, prices and open subproblems. Its key is an <see cref="InstanceKey"/>.
/// </summary>
/// <remarks>It calls no worker: they pull rounds and news, so a lost one is only a silence.</remarks>
[Alias("geocape.IInstance")]
internal interface IInstanceGrain : IGrainWithStringKey
{
    [Alias("Join")]
    Task<Turn> Join(Ticket ticket);

    [Alias("Offer")]
    Task Offer(RoundReport report);

    /// <summary>Takes a round's last report, and with a ticket gives the same core its next round.</summary>
    [Alias("EndRound")]
    Task<Turn> EndRound(RoundReport report, Ticket? ticket);

    /// <summary>Keeps a round alive, and answers once there is newer knowledge or after a heartbeat.</summary>
    [Alias("Listen")]
    Task<News> Listen(Guid round, long knownVersion);

    /// <summary>Rechecks an earlier result's schedule, prices and proof, and stores what is better in them.</summary>
    [Alias("WarmStart"), ResponseTimeout("00:10:00")]
    Task WarmStart([Immutable] SolveResult start);

    /// <summary>Ends all work of an epoch, and returns once its last offers are stored.</summary>
    [Alias("Halt")]
    Task Halt(long epoch);

    /// <summary>Ends all work and deletes the stored search.</summary>
    [Alias("Forget")]
    Task Forget();
}

/// <summary>Work belongs to a campaign and is named by the hash of the instance's content.</summary>
internal static class InstanceKey
{
    public static string Of(string campaign, string hash) => $"{campaign}/{hash}";

    public static string CampaignOf(string key) => key[..key.IndexOf('/', StringComparison.Ordinal)];

    public static string HashOf(string key) => key[(key.IndexOf('/', StringComparison.Ordinal) + 1)..];
}

/// <summary>Why a core leaves an instance.</summary>
internal enum Leaving
{
    /// <summary>The core is wanted elsewhere, or the first pass is over.</summary>
    Paused,

    /// <summary>There is no round for it until another core's ends.</summary>
    Crowded,

    /// <summary>The search has its verdict.</summary>
    Finished,

    /// <summary>The instance could not be reached.</summary>
    Lost,
}

/// <summary>A core's next round with the time left until the instance's limit, or else why it should leave.</summary>
[GenerateSerializer, Immutable, Alias("geocape.Turn")]
internal sealed record Turn(
    RoundOrder? Order, Knowledge? Knowledge, TimeSpan Remaining, Leaving Leaving, TimeSpan Spent);

/// <summary>
/// What a round has found since its last report, and at its end how it ended; null if it was given up.
/// </summary>
[GenerateSerializer, Immutable, Alias("geocape.RoundReport")]
internal sealed record RoundReport(Guid Round, string Strategy, Offer[] Offers, RoundOutcome? Outcome);

[GenerateSerializer, Immutable, Alias("geocape.News")]
internal sealed record News(Knowledge? Knowledge, bool IsCancelled);

/// <summary>An instance's figures as stored. A higher revision never has a lower gain or a higher bound.</summary>
/// <remarks>Those of release 0.1.0 lack <see cref="IsCertified"/>, and their review may raise a false bound.</remarks>
[GenerateSerializer, Immutable, Alias("geocape.InstanceSummary")]
internal sealed record InstanceSummary(
    long Epoch, long Revision, StopReason? Verdict, string? Fault, double Gain, double Bound, double Seconds,
    string? GainBy, string? BoundBy, int OpenSubproblems, double? FirstScheduleSeconds, long LastWorkedEpoch,
    bool? IsCertified = null, double? CoreSeconds = null, DateTimeOffset? LastImproved = null,
    double? LastImprovedSeconds = null);
