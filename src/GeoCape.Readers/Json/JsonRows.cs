using System.Text.Json;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Json;

/// <summary>A list of flat objects, as scripts write tables in JSON.</summary>
internal static class JsonRows
{
    /// <summary>Null where the JSON is no such list.</summary>
    public static Table? Of(JsonElement root, string source) =>
        root.Items() is [{ ValueKind: JsonValueKind.Object }, ..] items
            ? PropertyTable.Of(source, "item", items.ConvertAll(Properties))
            : null;

    public static List<(string Name, string Value)> Properties(JsonElement item) =>
        item.Fields().ConvertAll(field => (field.Name, field.Value.Text()));
}
