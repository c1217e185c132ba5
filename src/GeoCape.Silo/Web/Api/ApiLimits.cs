using GeoCape.Silo.Web.Pipeline;

namespace GeoCape.Silo.Web.Api;

/// <summary>What one silo takes. The limit on the queue is <see cref="HttpSettings.MostQueued"/>.</summary>
internal static class ApiLimits
{
    public const int SubmissionBytes = 64 * 1024 * 1024;
    public const int OtherBodyBytes = 16 * 1024;

    /// <summary>Each is held in memory whole; further ones wait their turn unread.</summary>
    public const int SubmissionsAtOnce = 2;

    public const int StreamsAtOnce = 200;
    public const int DefaultPage = 100;
    public const int LongestPage = 1000;
}
