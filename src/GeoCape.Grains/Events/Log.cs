using GeoCape.Grains.Contracts;
using Microsoft.Extensions.Logging;

namespace GeoCape.Grains.Events;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "{Text}")]
    public static partial void Note(this ILogger log, string text);

    [LoggerMessage(LogLevel.Warning, "{Text}")]
    public static partial void Warn(this ILogger log, string text);

    [LoggerMessage(LogLevel.Error, "{Text}")]
    public static partial void Fail(this ILogger log, string text);

    public static void CampaignChanged(this ILogger log, string campaign, CampaignState state) =>
        log.Campaign(campaign, state switch
        {
            CampaignState.Running => "is running",
            CampaignState.Finished => "is finished",
            CampaignState.Expired => "has reached its deadline",
            _ => "is stopped",
        });

    [LoggerMessage(LogLevel.Information, "campaign {Campaign} {News}")]
    public static partial void Campaign(this ILogger log, string campaign, string news);
}
