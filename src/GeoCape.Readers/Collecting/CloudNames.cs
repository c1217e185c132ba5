using System.Text.RegularExpressions;
using GeoCape.Core;

namespace GeoCape.Readers.Collecting;

/// <summary>What producers call total cloud cover.</summary>
internal static partial class CloudNames
{
    /// <summary>In lower case without punctuation, the most telling first.</summary>
    public static string[] Total { get; } =
    [
        "cover", "cloudcover", "cloudfraction", "cloud", "clouds", "totalcloudcover", "cloudcovertotal", "totalcloud",
        "totalcloudfraction", "cloudareafraction", "tcc", "tcdc", "clct", "clt", "cldtot", "totcld", "skycover",
        "totalskycover", "cloudiness", "cloudamount", "cloudamt", "cloudsall", "cloudtotal",
    ];

    /// <summary>Whether a name has anything to do with cloud, so that a message may offer it.</summary>
    public static bool IsAboutCloud(string name) => Array.Exists(
        ["cloud", "cld", "cdc", "lcc", "mcc", "hcc", "tcc", "clc", "clt", "sky"],
        word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a whole word of a name speaks of a layer or a statistic, so that it is not the total.</summary>
    public static bool IsPartial(string name) => Layer().IsMatch(Words(name)) || IsStatistic(name);

    /// <summary>Whether a whole word speaks of a spread, an error, a quantile, an extreme or a chance.</summary>
    public static bool IsStatistic(string name) => Statistic().IsMatch(Words(name));

    /// <summary>A name's words in lower case, with one space between them.</summary>
    public static string Words(string name) => Break().Replace(name, " ").Trim().ToLowerInvariant();

    /// <summary>The end of a message that finds no total: the fields that the user could name instead.</summary>
    public static string Offer(IEnumerable<string> names) => names.Distinct().ToList() is [_, ..] others
        ? $"; --cloud-variable can name {Wording.Some(others.ConvertAll(TerminalText.Quote), 8)}"
        : "";

    [GeneratedRegex(@"[\W_]+|(?<=[a-z]{2})(?=[A-Z])")]
    private static partial Regex Break();

    /// <summary>wgrib2 runs a level's words together, and NCL gives its type as a number.</summary>
    [GeneratedRegex(
        """
        \b( (low|lower|mid|middle|medium|high|upper|convective|stratiform|boundary)(cloud|level|layer)*
            (?!\ (res|resolution|point|latitudes?)\b)
          | isobaric\w* | \d*(hybrid|sigma)\w* | \d*(mb|hpa) | \d+m(above|below)\w* | l(100|105|2[1-4][1-4])
          | opaque | liquid | ice )\b
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Layer();

    /// <summary>"15 min" is a step, and "maximum overlap" is how models add layers up to the total.</summary>
    [GeneratedRegex(
        """
        \b( spread | spr | sprd | std | stdev | stddev | stdv | sd | deviation | variance | err | errors? | rmse
          | uncertainty | unc | bias(?!\ (corr|adj)) | anomaly | anom | difference | diff | tendency | increment
          | quantiles? | percentiles? | quartile | median | iqr | [pq](05|10|25|50|75|90|95) | prob | probability
          | (?<!\d\ )min | minimum | (max|maximum)(?!\ (random|overlap)) | count | quality | qc )\b
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Statistic();
}
