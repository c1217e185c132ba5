using GeoCape.Core;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Sites;

/// <summary>Chooses among the layers of a GeoPackage, or the shapefiles of an archive.</summary>
internal static class MapLayers
{
    /// <summary>The place of the only layer, or of the one that the user names.</summary>
    public static int Choose(List<string> names, string source, ReadSettings settings) =>
        (settings.Layer is { } named ? names.IndexOf(named) : names.Count == 1 ? 0 : -1) is >= 0 and var place
            ? place
            : throw Refusal.Of(source, names is []
                ? "it holds no sites"
                : $"--layer must name one of its layers: {Wording.Some(names.ConvertAll(TerminalText.Quote), 20)}");
}
