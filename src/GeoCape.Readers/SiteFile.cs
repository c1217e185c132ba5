using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Json;
using GeoCape.Readers.Packing;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sites;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers;

/// <summary>Reads a list of sites from a table or a map of any format, packed or not.</summary>
internal static class SiteFile
{
    /// <exception cref="BadInputException">The file is no such list, or leaves something open.</exception>
    public static List<Site> Read(string path, ReadSettings settings)
    {
        // A KMZ file holds its icons beside the map, and a zipped shapefile holds notes beside its parts.
        var (contents, advice) = (new List<Content>(), "the archive holds no list of sites");
        Unpacker.Open(path, content =>
        {
            if (content.Kind is ContentKind.Grib or ContentKind.NetCdf3 or ContentKind.Hdf5
                || (content.Kind == ContentKind.Other && !IsPartOfShapefile(content)))
            {
                advice = content.Advice ?? "this is a forecast, not a list of sites; give it to --clouds";
            }
            else
            {
                contents.Add(content with { Stream = new MemoryStream(content.ReadBytes()) });
            }
        });
        if (contents.FindAll(content => content.Kind == ContentKind.Shapefile && !Has(content, ".shx")) is [_, ..] maps)
        {
            var shapes = maps[MapLayers.Choose(
                maps.ConvertAll(map => Path.GetFileNameWithoutExtension(map.Name)), path, settings)];
            var features = ShapefileFeatures.Read(
                shapes.ReadBytes(), end => Beside(shapes, end), shapes.Name, settings);
            return SiteTable.Read(features, shapes.Name, isKml: false, settings);
        }

        return contents switch
        {
            [] => throw Refusal.Of(path, advice),
            [var only] when IsPartOfShapefile(only) =>
                throw Refusal.Of(path, "this is part of a shapefile; name its .shp file"),
            [var only] => Read(only, settings),
            _ => contents.FindAll(content => content.Kind == ContentKind.Database) is [var package]
                ? Read(package, settings)
                : throw Refusal.Of(path, "the archive holds several files; unpack it, and name the list of sites"),
        };

        byte[]? Beside(Content shapes, string extension)
        {
            var name = Path.ChangeExtension(shapes.Name, extension);
            var bytes = contents.Find(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.ReadBytes();
            if (Array.Find([name, Path.ChangeExtension(name, extension.ToUpperInvariant())], File.Exists) is { } file)
            {
                Unpacker.Open(file, content => bytes = content.ReadBytes());
            }

            return bytes;
        }
    }

    private static bool Has(Content content, string extension) =>
        content.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static bool IsPartOfShapefile(Content content) =>
        Array.Exists([".dbf", ".shx", ".prj", ".cpg"], extension => Has(content, extension));

    private static List<Site> Read(Content content, ReadSettings settings)
    {
        var source = content.Name;
        if (content.Kind != ContentKind.Text)
        {
            content.Stream.Position = 0;
            return content.Kind == ContentKind.Workbook
                ? SiteTable.Read(Workbook.Read(content), source, settings)
                : SiteTable.Read(GeoPackageFeatures.Read(content, settings), source, isKml: false, settings);
        }

        var text = content.ReadText(settings);
        if (XmlNodes.IsXml(text))
        {
            var root = XmlNodes.Parse(text, source);
            return root.Name.LocalName == "gpx"
                ? SiteTable.Read(GpxFeatures.Read(root, source, settings.Warn), source, isKml: false, settings)
                : SiteTable.Read(KmlFeatures.Read(root, source), source, isKml: true, settings);
        }

        if (!JsonNodes.IsJson(text))
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw Refusal.Of(source, "the file is empty")
                : SiteTable.Read(Sheet.OfText(text, source), source, settings);
        }

        var sites = new List<Site>();
        JsonNodes.Read(text, source, root => sites = GeoJsonFeatures.Read(root, source) is { } features
            ? SiteTable.Read(
                MapSystems.InDegreesByCode(features, root.At("crs", "properties", "name").Text(), source),
                source,
                isKml: false,
                settings)
            : SiteTable.Read(
                JsonRows.Of(root, source)
                    ?? throw Refusal.Of(source, "this JSON is neither GeoJSON nor a list of sites"),
                settings));
        return sites;
    }
}
