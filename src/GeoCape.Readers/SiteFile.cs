using System.Text;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Json;
using GeoCape.Readers.Packing;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sites;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers;

/// <summary>Reads a list of sites from a table, a workbook, GeoJSON or KML, packed or not.</summary>
internal static class SiteFile
{
    /// <exception cref="BadInputException">The file is no such list, or leaves something open.</exception>
    public static List<Site> Read(string path, ReadSettings settings)
    {
        var (sites, advice) = (default(List<Site>), "the archive holds no list of sites");
        Unpacker.Open(path, content =>
        {
            if (content.Kind is not (ContentKind.Text or ContentKind.Workbook))
            {
                // A KMZ file holds its icons beside the map.
                advice = content.Advice ?? "this is a forecast, not a list of sites; give it to --clouds";
                return;
            }

            sites = sites is null
                ? Read(content, settings)
                : throw Refusal.Of(path, "the archive holds several files; unpack it, and name the list of sites");
        });
        return sites ?? throw Refusal.Of(path, advice);
    }

    private static List<Site> Read(Content content, ReadSettings settings)
    {
        var source = content.Name;
        if (content.Kind == ContentKind.Workbook)
        {
            return SiteTable.Read(Workbook.Read(content), source, settings);
        }

        var bytes = content.ReadBytes();
        var declared = KmlFeatures.DeclaredEncoding(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200)));
        var legacy = CsvDecoder.EncodingNamed(declared ?? "utf-8") is { } page and not UTF8Encoding ? page : null;
        var text = CsvDecoder.Decode(bytes, source, settings.Encoding ?? legacy, settings.Warn);
        if (KmlFeatures.IsXml(text))
        {
            return SiteTable.Read(KmlFeatures.Read(text, source), source, isKml: true, settings);
        }

        if (!JsonNodes.IsJson(text))
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw Refusal.Of(source, "the file is empty")
                : SiteTable.Read(Sheet.OfText(text, source), source, settings);
        }

        var sites = new List<Site>();
        JsonNodes.Read(text, source, root => sites = GeoJsonFeatures.Read(root, source) is { } features
            ? SiteTable.Read(features, source, isKml: false, settings)
            : SiteTable.Read(
                JsonRows.Of(root, source)
                    ?? throw Refusal.Of(source, "this JSON is neither GeoJSON nor a list of sites"),
                settings));
        return sites;
    }
}
