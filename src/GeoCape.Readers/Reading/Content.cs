using System.Text;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Reading;

internal enum ContentKind
{
    Text,
    Grib,
    NetCdf3,
    Hdf5,
    Workbook,
    Shapefile,
    Database,
    Other,
}

/// <summary>An unpacked file, whose stream can seek and stands at its start.</summary>
/// <param name="Name">Names it in messages.</param>
/// <param name="Kind">As its first bytes show.</param>
/// <param name="Stream">Not to be kept.</param>
internal sealed record Content(string Name, ContentKind Kind, Stream Stream)
{
    /// <summary>What to do with content of another kind than those that are read.</summary>
    public string? Advice { get; init; }

    public byte[] ReadBytes()
    {
        var bytes = Stream.Length <= Limits.FileBytes
            ? new byte[Stream.Length]
            : throw Refusal.Of(Name, $"the file is larger than the limit of {Limits.FileBytes >> 20} MiB");
        Stream.Position = 0;
        Stream.ReadExactly(bytes);
        return bytes;
    }

    public string ReadText(ReadSettings settings)
    {
        var bytes = ReadBytes();
        var declared = XmlNodes.DeclaredEncoding(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200)));
        var legacy = CsvDecoder.EncodingNamed(declared ?? "utf-8") is { } page and not UTF8Encoding ? page : null;
        return CsvDecoder.Decode(bytes, Name, settings.Encoding ?? legacy, settings.Warn);
    }
}
