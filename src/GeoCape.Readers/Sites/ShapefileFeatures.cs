using System.Globalization;
using System.Text;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GeoCape.Readers.Sites;

/// <summary>Reads a shapefile: shapes in .shp, their properties in .dbf, and their coordinate system in .prj.</summary>
internal static class ShapefileFeatures
{
    /// <param name="shapes">The .shp file.</param>
    /// <param name="beside">The file of the same name with another extension; null where there is none.</param>
    /// <param name="source">Names it in messages.</param>
    /// <param name="settings">May give the code page.</param>
    public static List<Feature> Read(byte[] shapes, Func<string, byte[]?> beside, string source, ReadSettings settings)
    {
        var (table, system) = (beside(".dbf"), Encoding.UTF8.GetString(beside(".prj") ?? []));
        if (shapes.Length < 100 || 2L * ReadInt32BigEndian(shapes.AsSpan(24)) > shapes.Length)
        {
            throw Refusal.Of(source, "this shapefile is cut off; fetch it again");
        }

        if (table is not null && (table.Length < 32 || table.Length < ReadUInt16LittleEndian(table.AsSpan(8))
            + ((long)ReadUInt32LittleEndian(table.AsSpan(4)) * ReadUInt16LittleEndian(table.AsSpan(10)))))
        {
            throw Refusal.Of(source, "its .dbf file is cut off; fetch it again");
        }

        var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        List<Feature> features;
        try
        {
            if (table is null)
            {
                using var bare = NetTopologySuite.IO.Esri.Shp.Shp.OpenRead(new MemoryStream(shapes), options);
                features = [.. bare.Take(Limits.Scenes + 1).Select(shape => new Feature(shape, []))];
            }
            else
            {
                options.Encoding = EncodingOf(table, beside(".cpg"), source, settings);
                using var reader = Shapefile.OpenRead(new MemoryStream(shapes), new MemoryStream(table), options);
                features = [.. reader.Take(Limits.Scenes + 1).Select(feature => new Feature(
                    feature.Geometry,
                    [.. feature.Attributes.GetNames().Select(name => (name, Text(feature.Attributes[name])))]))];
            }
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library meets damage with exceptions of every kind.
            throw Refusal.Of(source, "this shapefile is damaged, or its .dbf file belongs to another");
        }

        return MapSystems.InDegrees(features, system, source);
    }

    private static string Text(object? value) => value is DateTime date
        ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static Encoding? EncodingOf(byte[] table, byte[]? page, string source, ReadSettings settings)
    {
        var name = Encoding.ASCII.GetString(page ?? []).Replace("ANSI", "").Trim();
        var stated = int.TryParse(name, out var code) && code is > 0 and < 65_000
            ? CodePagesEncodingProvider.Instance.GetEncoding(code)
            : name == "" ? null : CsvDecoder.EncodingNamed(name);
        var text = table.AsSpan(ReadUInt16LittleEndian(table.AsSpan(8)));
        if ((settings.Encoding ?? stated) is not null || System.Text.Unicode.Utf8.IsValid(text))
        {
            return settings.Encoding ?? stated ?? Encoding.UTF8;
        }

        // The header may name a code page by dBASE's number for it.
        var number = table[29] switch
        {
            3 or 87 or 88 or 89 => 1252,
            19 or 123 => 932,
            77 or 122 => 936,
            78 or 121 => 949,
            79 or 120 => 950,
            200 => 1250,
            201 => 1251,
            _ => (int?)null,
        };
        if (number is null)
        {
            settings.Warn($"{source}: its names are read as windows-1252; --encoding names another code page");
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(number ?? 1252);
    }
}
