using GeoCape.Silo.Web.Pipeline;

namespace GeoCape.Silo.Web.Api;

/// <summary>What one silo takes. The limit on the queue is <see cref="HttpSettings.MostQueued"/>.</summary>
internal static class ApiLimits
{
    public const int SubmissionBytes = 64 * 1024 * 1024;
    public const int OtherBodyBytes = 16 * 1024;
    public const int SmallSubmissionBytes = 1024 * 1024;

    /// <summary>Of those that are not small. Each is held in memory whole.</summary>
    public const int SubmissionsAtOnce = 2;

    /// <summary>A body must bring this much, or its end, within each <see cref="LongestStall"/>.</summary>
    public const int LeastProgressBytes = 16 * 1024;

    public const int StreamsAtOnce = 200;
    public const int DefaultPage = 100;
    public const int LongestPage = 1000;

    public static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(10);

    /// <summary>A large submission waits this long, unread, for another to end.</summary>
    public static readonly TimeSpan WaitForTurn = TimeSpan.FromSeconds(2);
}
