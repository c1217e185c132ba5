using GeoCape.Grains.Contracts;
using Microsoft.Extensions.Logging;

namespace GeoCape.Grains.Events;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "{What} is not stored yet, and will be tried again: {Cause}")]
    public static partial void NotStored(this ILogger log, string what, string cause);

    [LoggerMessage(LogLevel.Warning, "core {Core} lost touch with its work, and asks for more: {Cause}")]
    public static partial void LostTouch(this ILogger log, string core, string cause);

    [LoggerMessage(LogLevel.Warning, "a round of {Strategy} failed: {Cause}")]
    public static partial void RoundFailed(this ILogger log, string strategy, string? cause);

    [LoggerMessage(LogLevel.Information, "campaign {Campaign} is {State}")]
    public static partial void CampaignChanged(this ILogger log, string campaign, CampaignState state);
}
