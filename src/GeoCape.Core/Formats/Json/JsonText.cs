using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace GeoCape.Core.Formats.Json;

/// <summary>Lays out JSON with one record a line, which reads and diffs well. Null members are left out.</summary>
internal static class JsonText
{
    public static string? Of(string? text) =>
        text is null ? null : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>The shortest digits that read back as the same number.</summary>
    public static string? Of(double? number) => number switch
    {
        null => null,
        { } value when double.IsFinite(value) => value.ToString("R", CultureInfo.InvariantCulture),
        _ => throw new ArgumentOutOfRangeException(nameof(number), number, "JSON holds finite numbers only."),
    };

    public static string Whole(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>An object whose names are users' text, in their order.</summary>
    public static string Map<T>(IReadOnlyDictionary<string, T> members, Func<T, string?> write) =>
        $"{{{string.Join(", ", members.Select(member => $"{Of(member.Key)}: {write(member.Value)}"))}}}";

    public static string? Of(DateTimeOffset? time) => time is { } value ? $"\"{IsoTime.Format(value)}\"" : null;

    public static string Record(params (string Name, string? Json)[] members) =>
        $"{{{string.Join(", ", Members(members))}}}";

    public static string Row(IEnumerable<string?> items) => $"[{string.Join(", ", items)}]";

    /// <summary>An object with a line for each member.</summary>
    public static string Block(params (string Name, string? Json)[] members) => Lines('{', Members(members), '}');

    /// <summary>A list with a line for each item.</summary>
    public static string Column(IEnumerable<string> items) => Lines('[', items, ']');

    private static IEnumerable<string> Members((string Name, string? Json)[] members) =>
        members.Where(member => member.Json is not null).Select(member => $"\"{member.Name}\": {member.Json}");

    private static string Lines(char open, IEnumerable<string> lines, char close) =>
        string.Join(",\n", lines) is { Length: > 0 } body
            ? $"{open}\n  {body.Replace("\n", "\n  ", StringComparison.Ordinal)}\n{close}"
            : $"{open}{close}";
}
