using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Campaigns;

/// <summary>What a request that succeeded did, or left undone, that its user would not expect.</summary>
/// <param name="Resume">How the user resumes a campaign, given its name.</param>
/// <param name="More">What the user calls this setting, as with the next two.</param>
/// <param name="Gap">The target gap.</param>
/// <param name="Deadline">The deadline.</param>
internal sealed record Notices(Func<string, string> Resume, string More, string Gap, string Deadline)
{
    public static Notices ForTerminal { get; } =
        new(name => $"'geocape resume {name}'", "--more", "--gap", "--deadline");

    public static Notices ForApi { get; } = new(_ => "resume", "more time", "gap", "deadline");

    /// <summary>For a campaign that has open instances, but will not work on them.</summary>
    public string? OfIdle(CampaignStatus campaign) => campaign.State switch
    {
        CampaignState.Running or CampaignState.Finished => null,
        var state => $"campaign '{campaign.Name}' {(state == CampaignState.Expired ? "has expired" : "is stopped")}, "
            + $"so nothing runs; {Resume(campaign.Name)} goes on with its open instances",
    };

    public string? OfResumed(CampaignStatus before, CampaignStatus after)
    {
        var notices = new List<string>();
        if (before.Deadline is { } passed && after.Deadline is null)
        {
            notices.Add(
                $"the deadline of {passed.UtcDateTime:yyyy-MM-dd HH:mm} UTC had passed, "
                + $"and the campaign now has none; resuming with a {Deadline} sets a new one");
        }

        if (after.TimeLimitSeconds < before.TimeLimitSeconds)
        {
            notices.Add(
                $"the time limit falls from {before.TimeLimitSeconds:0.###} s to {after.TimeLimitSeconds:0.###} s, "
                + "and time already used counts");
        }

        var goesFurther = after.TimeLimitSeconds > before.TimeLimitSeconds || after.TargetGap < before.TargetGap
            || after.WorkLimit > before.WorkLimit || (after.Certify && !before.Certify);
        if ((before with { Certify = after.Certify }).Settled() == before.Instances)
        {
            notices.Add("every instance is proved already, so nothing runs");
        }
        else if (before.State == CampaignState.Finished && !goesFurther)
        {
            notices.Add($"every instance has ended; {More} or a smaller {Gap} takes the open ones further");
        }

        return notices.Count > 0 ? string.Join("; ", notices) : null;
    }
}
