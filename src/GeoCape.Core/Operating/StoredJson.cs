using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using GeoCape.Core.Files;

namespace GeoCape.Core.Operating;

/// <summary>A mission's own files: JSON whose first member names its format and version.</summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Compact = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static string Line<T>(T value) => JsonSerializer.Serialize(value, Compact) + "\n";

    public static string Block<T>(T value) => JsonSerializer.Serialize(value, Indented) + "\n";

    /// <exception cref="BadInputException">The file is damaged, or of another format or version.</exception>
    public static T Read<T>(string path, string format)
    {
        try
        {
            using var document = JsonDocument.Parse(InputFile.ReadBytes(path));
            var root = document.RootElement;
            var found = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("format", out var name)
                ? name.ToString()
                : "";
            return found == format
                ? root.Deserialize<T>(Compact)!
                : throw Refusal.Of(
                    path, $"its format is {TerminalText.Quote(found)}, and this version of geocape reads '{format}'");
        }
        catch (JsonException damage)
        {
            throw Refusal.Of(path, $"the file is damaged: {damage.Message}");
        }
    }
}
