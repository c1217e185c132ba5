using System.Text;

namespace GeoCape.Core.Files;

/// <summary>The one place where users' files are read and their encoding is recognised.</summary>
internal static class InputFile
{
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(true, true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static ReadOnlyMemory<byte> ReadBytes(string path)
    {
        try
        {
            using var file = Open(path);
            var length = file.CanSeek ? file.Length : 0;
            CheckSize(length, path);

            // A pipe has no length, so the limit is watched while reading too.
            using var content = new MemoryStream((int)length);
            var buffer = new byte[64 * 1024];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                CheckSize(content.Length + count, path);
                content.Write(buffer, 0, count);
            }

            return content.GetBuffer().AsMemory(0, (int)content.Length);
        }
        catch (IOException error)
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>For a file that may be too large to hold.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>
    /// Converts UTF-16 and UTF-32 and drops a byte-order mark. Other bytes pass through, valid or not.
    /// </summary>
    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> bytes, string source)
    {
        CheckSize(bytes.Length, source);
        var encoding = WideEncodingOf(bytes);
        if (encoding is not null)
        {
            bytes = Encoding.UTF8.GetBytes(encoding.GetString(bytes));
        }

        while (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        // DOS tools end a file with Ctrl-Z.
        return bytes.TrimEnd((byte)0x1a);
    }

    /// <summary>Whether the file itself says which Unicode encoding it has.</summary>
    public static bool IsMarkedUnicode(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(Encoding.UTF8.Preamble) || WideEncodingOf(bytes) is not null;

    private static BadInputException Unreadable(string path, Exception error) =>
        Refusal.Of(path.Length > 0 ? path : "''", error switch
        {
            _ when Directory.Exists(path) => "this is a folder, not a file",
            FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
            UnauthorizedAccessException => "permission to read it is denied",
            _ => $"cannot be read: {error.Message}",
        });

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding == Encoding.UTF8 ? null : encoding;
            }
        }

        // With no mark, the zero halves of leading ASCII characters give UTF-16 away.
        return bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static void CheckSize(long length, string source)
    {
        if (length > Limits.FileBytes)
        {
            throw Refusal.Of(source, $"the file is larger than the limit of {Limits.FileBytes >> 20} MiB");
        }
    }
}
