using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Campaigns;

/// <summary>Names a campaign. The same submission gets the same name, so that repeating it does no harm.</summary>
internal static class DefaultName
{
    /// <param name="stem">Any text that tells the user what was submitted, such as the first file's name.</param>
    /// <param name="instances">The campaign's.</param>
    /// <param name="settings">The campaign's.</param>
    public static string Of(string stem, IEnumerable<SubmittedInstance> instances, CampaignSettings settings)
    {
        var words = string.Concat(stem.Where(CampaignRules.IsNameCharacter).Take(40)).TrimStart('.', '-', '_');
        var submission = new Submission([.. instances.Select(instance => instance.Item)], settings, SubmitMode.Create);
        return $"{(words.Length > 0 ? words : "campaign")}-{submission.Fingerprint()[..8]}";
    }
}
