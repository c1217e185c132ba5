using System.Formats.Tar;
using System.IO.Compression;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Readers.Reading;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.BZip2;
using ICSharpCode.SharpZipLib.Checksum;
using ICSharpCode.SharpZipLib.GZip;

namespace GeoCape.Readers.Packing;

/// <summary>Opens a file, and hands on what it holds: itself, or whatever gzip, bzip2, zip and tar hold.</summary>
internal sealed class Unpacker
{
    private const int DeepestNesting = 4;

    private readonly UnpackingLimit limit;
    private readonly Action<Content> read;

    private Unpacker(UnpackingLimit limit, Action<Content> read) => (this.limit, this.read) = (limit, read);

    /// <param name="path">A file or a pipe.</param>
    /// <param name="read">Takes each content in turn.</param>
    /// <exception cref="BadInputException">The file cannot be read, is damaged, or unpacks past the limit.</exception>
    public static void Open(string path, Action<Content> read)
    {
        using var file = InputFile.Open(path);
        using var copy = file.CanSeek ? null : new UnpackingLimit(path, null).Spool([file]);
        var stream = copy ?? file;
        new Unpacker(new UnpackingLimit(path, stream), read).Open(path, stream, 0);
    }

    /// <summary>What systems leave beside people's files.</summary>
    public static bool IsHidden(string relativePath) =>
        relativePath.Split('/', '\\').Any(part => part is "__MACOSX" or ['.', not '.', ..] or ['~', '$', ..]);

    /// <summary>Runs a step of a library that unpacks, whose failures mean a damaged file.</summary>
    private static T Guard<T>(string name, string format, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is SharpZipBaseException or InvalidDataException or EndOfStreamException
            or IndexOutOfRangeException or ArgumentException or FormatException or OverflowException
            or NotSupportedException or InvalidOperationException)
        {
            throw Refusal.Of(name, $"this {format} file is cut off or damaged; fetch it again");
        }
    }

    private void Open(string name, Stream stream, int depth)
    {
        var buffer = new byte[Signatures.HeadBytes];
        var head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (depth > DeepestNesting)
        {
            throw Refusal.Of(name, $"archives are nested deeper than the limit of {DeepestNesting}");
        }

        if (Signatures.IsGzip(head) || Signatures.IsBzip2(head))
        {
            using var inner = Signatures.IsGzip(head)
                ? Guard(name, "gzip", () => limit.Spool(Gunzip(stream)))
                : Guard(name, "bzip2", () => limit.Spool(Bunzip(stream)));
            Open(name, inner, depth + 1);
        }
        else if (Signatures.IsZip(head))
        {
            OpenZip(name, stream, depth);
        }
        else if (Signatures.IsTar(head))
        {
            OpenTar(name, stream, depth);
        }
        else
        {
            var kind = Signatures.KindOf(head);
            var advice = kind == ContentKind.Text ? Signatures.Advice(head) : null;
            read(new Content(name, advice is null ? kind : ContentKind.Other, stream) { Advice = advice });
        }
    }

    /// <summary>Unlike the framework's, this stream notices a file that is cut off.</summary>
    private static IEnumerable<Stream> Gunzip(Stream packed)
    {
        using var part = new GZipInputStream(packed) { IsStreamOwner = false };
        yield return part;
    }

    /// <summary>Parallel packers and <c>cat</c> put several streams in one file.</summary>
    private static IEnumerable<Stream> Bunzip(Stream packed)
    {
        while (packed.ReadByte() == 'B')
        {
            packed.Position--;
            using var part = new BZip2InputStream(packed) { IsStreamOwner = false };
            yield return part;
        }
    }

    private void OpenZip(string name, Stream stream, int depth)
    {
        using var archive = Guard(name, "zip", () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        var entries = Guard(name, "zip", () => archive.Entries.ToList());
        limit.CheckDeclared(entries.Sum(entry => (double)entry.Length));
        if (entries.Exists(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.Ordinal)))
        {
            stream.Position = 0;
            read(new Content(name, ContentKind.Workbook, stream));
            return;
        }

        foreach (var entry in entries.Where(entry => entry.Name.Length > 0 && !IsHidden(entry.FullName)))
        {
            if (entry.IsEncrypted)
            {
                throw Refusal.Of(name, "this zip file needs a password; unpack it first");
            }

            using var inner = Guard(name, "zip", () =>
            {
                using var packed = entry.Open();
                var sum = new Crc32();
                var copy = limit.Spool([packed], sum.Update, isDeclared: true);
                return sum.Value == entry.Crc32 ? copy : throw new InvalidDataException();
            });
            Open($"{name}/{entry.FullName}", inner, depth + 1);
        }
    }

    private void OpenTar(string name, Stream stream, int depth)
    {
        using var archive = new TarReader(stream, leaveOpen: true);
        while (Guard(name, "tar", () => archive.GetNextEntry()) is { } entry)
        {
            if (entry.DataStream is { } data && !IsHidden(entry.Name))
            {
                using var inner = Guard(name, "tar", () =>
                    limit.Spool([data], isDeclared: true) is var copy && copy.Length == entry.Length
                        ? copy
                        : throw new EndOfStreamException());
                Open($"{name}/{entry.Name}", inner, depth + 1);
            }
        }
    }
}
