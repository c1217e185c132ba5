using GeoCape.Core;

namespace GeoCape.Readers.Tables;

/// <summary>A column that a table may have, known whatever its case, spaces and punctuation.</summary>
/// <param name="Name">As the documentation spells it.</param>
/// <param name="OtherNames">In lower case without spaces, the most telling first.</param>
internal sealed record Column(string Name, params string[] OtherNames)
{
    public IEnumerable<string> Keys => OtherNames.Prepend(Name.ToLowerInvariant());

    /// <summary>The key by which a header has this column; null when it does not.</summary>
    public string? KeyIn(Heading[] header) =>
        Keys.FirstOrDefault(key => Array.Exists(header, heading => heading.Key == key));

    public bool IsIn(Heading[] header) => KeyIn(header) is not null;

    /// <summary>The end of a message that misses this column: the heading that is spelt nearly so, if any.</summary>
    public string Misspelling(Heading[] header) =>
        Array.Find(header, heading => Keys.Any(key => key.Length > 4 && Refusal.IsNear(heading.Key, key))) is { } near
            ? $"; is {TerminalText.Quote(near.Text)} a misspelling?"
            : "";
}
