using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using GeoCape.Readers.Tests.Support;
using ICSharpCode.SharpZipLib.BZip2;

namespace GeoCape.Readers.Tests.Packing;

public sealed class UnpackerTests : IDisposable
{
    private static readonly byte[] Table = Encoding.UTF8.GetBytes(Samples.Table);

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("gzip")]
    [InlineData("gzip twice")]
    [InlineData("bzip2")]
    [InlineData("bzip2 twice")]
    [InlineData("zip")]
    [InlineData("tar")]
    public void A_packed_file_reads_the_same_and_is_refused_when_it_is_cut_off(string format)
    {
        var packed = Pack(format);

        Assert.Equal(Samples.Series, desk.Series(desk.Save("a", packed)));
        Assert.Empty(desk.Warnings);
        Assert.Contains("cut off or damaged", desk.Refusal(desk.Save("cut", packed[..^12])));
    }

    [Fact]
    public void A_file_that_unpacks_out_of_all_proportion_is_refused()
    {
        var blank = new string(' ', 48 << 20);

        Assert.Contains("past the limit", desk.Refusal(desk.Save("a", Gzip(Encoding.UTF8.GetBytes(blank)))));
        Assert.Contains("past the limit", desk.Refusal(desk.Save("b", Samples.Zip(("clouds.csv", blank)))));
    }

    [Fact]
    public void Archives_within_archives_have_a_limit() => Assert.Contains(
        "nested deeper",
        desk.Refusal(desk.Save("a", Enumerable.Range(0, 6).Aggregate(Table, (bytes, _) => Gzip(bytes)))));

    [Fact]
    public void A_format_that_is_not_read_is_named_without_a_word_of_code_pages() =>
        Assert.EndsWith("packed with xz; unpack it first", desk.Refusal(desk.Save("a", [0xfd, .. "7zXZ"u8, 0, 0x9a])));

    internal static byte[] Pack(string format) => format switch
    {
        "gzip" => Gzip(Table),
        "gzip twice" => [.. Gzip(Table[..50]), .. Gzip(Table[50..])],
        "bzip2" => Bzip2(Table),
        "bzip2 twice" => [.. Bzip2(Table[..50]), .. Bzip2(Table[50..])],
        "zip" => Samples.Zip(("__MACOSX/._clouds.csv", "junk"), ("day/clouds.csv", Samples.Table)),
        _ => Gzip(Written(stream =>
        {
            using var tar = new TarWriter(stream);
            tar.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, "./a.csv") { DataStream = new MemoryStream(Table) });
        })),
    };

    private static byte[] Gzip(byte[] bytes) => Written(stream =>
    {
        using var packer = new GZipStream(stream, CompressionLevel.Optimal);
        packer.Write(bytes);
    });

    private static byte[] Bzip2(byte[] bytes) =>
        Written(stream => BZip2.Compress(new MemoryStream(bytes), stream, true, 1));

    private static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
