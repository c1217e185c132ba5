using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Packing;

/// <summary>Tells files apart by their first bytes.</summary>
internal static class Signatures
{
    public const int HeadBytes = 4096;

    public static ContentKind KindOf(ReadOnlySpan<byte> head) => head switch
    {
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => ContentKind.NetCdf3,
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ContentKind.Hdf5,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ContentKind.Workbook,
        [0, 0, 0x27, 0x0a, ..] => ContentKind.Shapefile,
        _ when head.StartsWith("SQLite format 3\0"u8) => ContentKind.Database,
        _ when HasGribMessage(head) => ContentKind.Grib,
        _ => ContentKind.Text,
    };

    public static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1f, 0x8b, ..];

    public static bool IsBzip2(ReadOnlySpan<byte> head) =>
        head.StartsWith("BZh"u8) && head is [_, _, _, >= (byte)'1' and <= (byte)'9', ..];

    public static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    public static bool IsTar(ReadOnlySpan<byte> head) =>
        head.Length > 263 && head[257..].StartsWith("ustar"u8) && head[..257].Contains((byte)0);

    /// <summary>What to do with a file of a known kind that is not read; null for any other.</summary>
    public static string? Advice(ReadOnlySpan<byte> head) => head switch
    {
        [0xfd, (byte)'7', (byte)'z', (byte)'X', ..] => "this is packed with xz; unpack it first",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "this is packed with zstd; unpack it first",
        [(byte)'7', (byte)'z', 0xbc, 0xaf, ..] => "this is packed with 7-Zip; unpack it first",
        [0x0e, 0x03, 0x13, 0x01, ..] => "this is HDF4; convert it to NetCDF",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] => "this is Parquet; export it as CSV",
        [0x49, 0x49, 0x2a or 0x2b, 0, ..] or [0x4d, 0x4d, 0, 0x2a or 0x2b, ..] =>
            "this is TIFF; convert a GeoTIFF of cloud to NetCDF with a time",
        _ when head.IndexOf("BUFR"u8) is >= 0 and < 100 and var at && head[at..] is [_, _, _, _, _, _, _, 3 or 4, ..] =>
            "this is BUFR; export its time, position and total cover as a table",
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xff, 0xd8, 0xff, ..]
            or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] => "this is a picture or a document, not data",
        _ when IsBinary(head) => "this is neither text nor a format that is read (GRIB, NetCDF, xlsx)",
        _ => null,
    };

    /// <summary>A bulletin's heading may stand before the first message. Text has no edition byte.</summary>
    private static bool HasGribMessage(ReadOnlySpan<byte> head) =>
        head.IndexOf("GRIB"u8) is >= 0 and var at
        && (at + 7 < head.Length ? head[at + 7] is 1 or 2 : at == 0);

    /// <summary>UTF-16 and UTF-32 have zero bytes too, but never four in a row within the text.</summary>
    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        var controls = 0;
        foreach (var one in head)
        {
            controls += one is > 0 and < 9 or > 13 and < 26 ? 1 : 0;
        }

        return head is [0, 0, 0, 0, ..]
            || (head is not ([0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [_, 0, ..] or [0, ..])
                && controls > 2 + (head.Length / 50));
    }
}
