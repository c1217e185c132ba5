using System.Text.RegularExpressions;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Tables;

/// <summary>A heading such as "Cloud cover (%)", with its key "cloudcover" and its unit "%".</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Key">Its letters and digits in lower case, without the unit.</param>
/// <param name="Unit">As it is written; empty where there is none.</param>
internal sealed partial record Heading(string Text, string Key, string Unit)
{
    private const int Longest = 200;

    public static Heading Of(string text)
    {
        var plain = TypedNumbers.Narrow(text.Length <= Longest ? text : "");
        var unit = UnitAtEnd().Match(plain);
        var (name, said) = (unit.Success ? plain[..unit.Index] : plain, unit.Groups["unit"].Value.Trim());
        var coordinate = Coordinate().Match(WordStart().Replace(name, " "));
        if (coordinate.Success)
        {
            name = coordinate.Groups["name"].Value;
            said = string.Join(' ', coordinate.Groups["unit"].Captures.Select(word => word.Value).Append(said)).Trim();
        }

        // Minutes and seconds of arc are columns of their own, not units.
        var isPartOfAngle = coordinate.Success && said.ToLowerInvariant() is "min" or "minutes" or "sec" or "seconds";
        return isPartOfAngle ? new Heading(text, KeyOf(name + said), "") : new Heading(text, KeyOf(name), said);
    }

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(
        """
        [(\[](?<unit>[^()\[\]]*)[)\]]$ | (?<unit>%)$
        | [\ _](?<unit>pct|percent|tenths|oktas?|utc|gmt|local|[ecmp][sd]t|deg|slots|seconds|minutes|hours|ms|unix)$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UnitAtEnd();

    /// <summary>lon_W, "Latitude °N", lat_dd, "West longitude", decimalLatitude and the like.</summary>
    [GeneratedRegex(
        """
        ^\W*((?<unit>north|south|east|west|[nsew]) [\W_]+ | (decimal|dec|site|station|cent(re|er|roid)) [\W_]*)?
        (?<name>latitude|longitude|lat|long|lon|lng)
        ([\W_]+ (?<unit>degrees?|deg[nsew]?|dd|decimal|dec|dms|radians?|rad|north|south|east|west|[nsew]|wgs\ ?84))*
        \W*$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Coordinate();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();
}
