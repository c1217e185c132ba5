using System.Text.RegularExpressions;

namespace GeoCape.Core.Formats.Csv;

/// <summary>A column that a table may have, known whatever its case, spaces and punctuation.</summary>
/// <param name="Name">As the documentation spells it.</param>
/// <param name="IsRequired">Whether a row without it can be the header.</param>
/// <param name="OtherNames">In lower case without spaces, the most telling first.</param>
internal sealed partial record CsvColumn(string Name, bool IsRequired, params string[] OtherNames)
{
    /// <summary>Splits a heading such as "Cloud cover (%)" into "cloudcover" and "%".</summary>
    public static (string Key, string Unit) Split(string heading)
    {
        var unit = UnitAtEnd().Match(heading);
        var name = unit.Success ? heading[..unit.Index] : heading;
        return (
            string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant(),
            unit.Groups["unit"].Value.Trim().ToLowerInvariant());
    }

    /// <summary>The key by which a header has this column; null when it does not.</summary>
    public string? KeyIn(string[] keys) => OtherNames.Prepend(Name.ToLowerInvariant()).FirstOrDefault(keys.Contains);

    [GeneratedRegex(
        @"[(\[](?<unit>[^()\[\]]*)[)\]]$|(?<unit>%)$|[ _](?<unit>pct|percent|utc|deg|slots|seconds|minutes|hours)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitAtEnd();
}
