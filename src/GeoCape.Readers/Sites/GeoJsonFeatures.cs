using System.Text.Json;
using GeoCape.Core;
using GeoCape.Readers.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace GeoCape.Readers.Sites;

/// <summary>Reads a feature collection, a list of features, one feature or a bare geometry.</summary>
internal static class GeoJsonFeatures
{
    private static readonly JsonSerializerOptions Options = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>Null where the JSON is not GeoJSON.</summary>
    public static List<Feature>? Read(JsonElement root, string source)
    {
        var items = root.At("features").Exists() ? root.At("features").Items()
            : root.Items() is [var first, ..] list && first.At("geometry").Exists() ? list
            : root.At("geometry").Exists() || IsGeometry(root) ? [root]
            : null;
        return items?.Select((item, index) => IsGeometry(item)
            ? new Feature(Shape(item, $"{source}: feature {index + 1}"), [])
            : new Feature(Shape(item.At("geometry"), $"{source}: feature {index + 1}"), Properties(item))).ToList();
    }

    private static bool IsGeometry(JsonElement node) =>
        node.At("type").Exists() && (node.At("coordinates").Exists() || node.At("geometries").Exists());

    private static List<(string Name, string Value)> Properties(JsonElement feature)
    {
        var properties = JsonRows.Properties(feature.At("properties"));
        if (feature.At("id").Exists())
        {
            properties.Add(("feature id", feature.At("id").Text()));
        }

        return properties;
    }

    private static Geometry? Shape(JsonElement geometry, string source)
    {
        try
        {
            return geometry.Exists() ? geometry.Deserialize<Geometry>(Options) : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Refusal.Of(
                source,
                "its geometry is not valid GeoJSON" + (error is ArgumentException ? $": {error.Message}" : ""));
        }
    }
}
