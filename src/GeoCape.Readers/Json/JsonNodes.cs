using System.Text.Json;
using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Json;

/// <summary>Looks into other programs' JSON, where anything may be absent or of another kind.</summary>
internal static partial class JsonNodes
{
    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>Whether text begins as JSON does, and not as a table with a title in brackets.</summary>
    public static bool IsJson(string text) => text.AsSpan().TrimStart() switch
    {
        ['{', ..] or ['/', '/' or '*', ..] => text.AsSpan().TrimEnd() is [.., '}' or ']'] || text.TrimStart()[0] == '{',
        ['[', .. var rest] => rest.TrimStart() is [] or ['{' or '[' or ']' or '"', ..],
        _ => false,
    };

    public static void Read(string text, string source, Action<JsonElement> read)
    {
        try
        {
            using var document = JsonDocument.Parse(WithoutNaN(text), Lenient);
            read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw Refusal.AtLine(
                source, error.LineNumber + 1 ?? 1, $"broken or cut-off JSON: {error.Message.Split(" LineNumber:")[0]}");
        }
        catch (InvalidOperationException error) when (error.Source == "System.Text.Json.Rethrowable")
        {
            throw Refusal.Of(source, "an escape in its text is not valid Unicode");
        }
    }

    /// <summary>What lies at a path of field names; undefined where there is nothing.</summary>
    public static JsonElement At(this JsonElement node, params string[] path) => path.Aggregate(node, (parent, name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default);

    public static bool Exists(this JsonElement node) =>
        node.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public static List<JsonElement> Items(this JsonElement node) =>
        node.ValueKind == JsonValueKind.Array ? [.. node.EnumerateArray()] : [];

    public static List<JsonProperty> Fields(this JsonElement node) =>
        node.ValueKind == JsonValueKind.Object ? [.. node.EnumerateObject()] : [];

    /// <summary>A value as a table's cell would hold it.</summary>
    public static string Text(this JsonElement node) =>
        node.ValueKind == JsonValueKind.String ? node.GetString()! : node.Exists() ? node.GetRawText() : "";

    public static double? Number(this JsonElement node) => TypedNumbers.Number(node.Text());

    /// <summary>Python writes a missing number as NaN, which JSON does not have.</summary>
    private static string WithoutNaN(string text) => text.Contains("NaN", StringComparison.Ordinal)
        ? StringOrNaN().Replace(text, found => found.ValueSpan is "NaN" ? "null" : found.Value)
        : text;

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN
        """)]
    private static partial Regex StringOrNaN();
}
