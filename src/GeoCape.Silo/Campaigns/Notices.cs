using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Campaigns;

/// <summary>What a request that succeeded did, or left undone, that its user would not expect.</summary>
/// <param name="Resume">How the user resumes a campaign, given its name.</param>
/// <param name="TimeLimit">What the user calls this setting, as with the next two.</param>
/// <param name="Gap">The target gap.</param>
/// <param name="Deadline">The deadline.</param>
internal sealed record Notices(Func<string, string> Resume, string TimeLimit, string Gap, string Deadline)
{
    public static Notices ForTerminal { get; } =
        new(name => $"'geocape resume {name}'", "--time-limit", "--gap", "--deadline");

    public static Notices ForApi { get; } = new(_ => "resume", "time limit", "gap", "deadline");

    /// <summary>For a campaign that has open instances, but will not work on them.</summary>
    public string? OfIdle(CampaignStatus campaign) => campaign.State switch
    {
        CampaignState.Running or CampaignState.Finished => null,
        var state => $"campaign '{campaign.Name}' {(state == CampaignState.Expired ? "has expired" : "is stopped")}, "
            + $"so nothing runs; {Resume(campaign.Name)} goes on with its open instances",
    };

    public string? OfResumed(CampaignStatus before, CampaignStatus after)
    {
        var goesFurther = after.TimeLimitSeconds > before.TimeLimitSeconds || after.TargetGap < before.TargetGap;
        string?[] notices =
        [
            before.Deadline is { } passed && after.Deadline is null
                ? $"the deadline of {passed.UtcDateTime:yyyy-MM-dd HH:mm} UTC had passed, "
                    + $"and the campaign now has none; resuming with a {Deadline} sets a new one"
                : null,
            before.State == CampaignState.Finished && before.Settled() < before.Instances && !goesFurther
                ? $"every instance has ended; a larger {TimeLimit} or a smaller {Gap} takes the open ones further"
                : null,
        ];
        return notices.Any(notice => notice is not null) ? string.Join("; ", notices.OfType<string>()) : null;
    }
}
