namespace GeoCape.Grains.Contracts;

/// <summary>A request that names a campaign which does not exist, takes another's name, or is too large.</summary>
[GenerateSerializer, Alias("geocape.CampaignException")]
internal sealed class CampaignException : Exception
{
    private CampaignException(string message, bool isUnknown)
        : base(message) => IsUnknown = isUnknown;

    [Id(0)]
    public bool IsUnknown { get; }

    [Id(1)]
    public bool IsTooLarge { get; private init; }

    public static CampaignException TooLarge(string message) => new(message, false) { IsTooLarge = true };

    public static CampaignException Unknown(string name) => new($"there is no campaign named '{name}'", true);

    public static CampaignException Conflict(string message) => new(message, false);
}
