using GeoCape.Core;

namespace GeoCape.Readers.Collecting;

/// <summary>What producers call total cloud cover.</summary>
internal static class CloudNames
{
    /// <summary>In lower case without punctuation, the most telling first.</summary>
    public static string[] Total { get; } =
    [
        "cover", "cloudcover", "cloudfraction", "cloud", "clouds", "totalcloudcover", "cloudcovertotal", "totalcloud",
        "totalcloudfraction", "cloudareafraction", "tcc", "tcdc", "clct", "clt", "cldtot", "totcld", "skycover",
        "totalskycover", "cloudiness", "cloudamount", "cloudamt", "cloudsall", "cloudtotal",
    ];

    /// <summary>Whether a name has anything to do with cloud, so that a message may offer it.</summary>
    public static bool IsAboutCloud(string name) =>
        Array.Exists(["cloud", "cld", "cdc", "lcc", "mcc", "hcc", "tcc", "clc", "sky"], Mentions(name));

    /// <summary>Whether a name speaks of a layer, a kind or a spread of cloud, and so is not the total.</summary>
    public static bool IsPartial(string name) => Array.Exists(
        ["low", "mid", "medium", "high", "convective", "boundary", "isobaric", "mb", "hpa", "hybrid", "spread"],
        Mentions(name));

    /// <summary>The end of a message that finds no total: the fields that the user could name instead.</summary>
    public static string Offer(IEnumerable<string> names) => names.Distinct().ToList() is [_, ..] others
        ? $"; --cloud-variable can name {Wording.Some(others.ConvertAll(TerminalText.Quote), 8)}"
        : "";

    private static Predicate<string> Mentions(string name) =>
        word => name.Contains(word, StringComparison.OrdinalIgnoreCase);
}
