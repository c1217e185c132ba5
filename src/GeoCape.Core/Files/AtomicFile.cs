using System.Text;

namespace GeoCape.Core.Files;

/// <summary>Replaces a file whole or not at all, creating its folder when needed.</summary>
internal static class AtomicFile
{
    private const int NoSpaceOnUnix = 28;
    private const int DiskFullOnWindows = unchecked((int)0x80070070);

    /// <exception cref="IOException">One line naming the file and the cause. An earlier file is intact.</exception>
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    /// <exception cref="IOException">One line naming the file and the cause. An earlier file is intact.</exception>
    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, file =>
    {
        using var writer =
            new StreamWriter(file, new UTF8Encoding(false), 64 * 1024, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <exception cref="IOException">One line naming the file and the cause. An earlier file is intact.</exception>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadInputException($"the output {TerminalText.Quote(path)} must name a file, not a folder");
        }

        var target = new FileInfo(path);
        var temporary = Path.Combine(target.DirectoryName!, $".geocape-{Path.GetRandomFileName()}.tmp");
        try
        {
            // Renaming over a device such as /dev/null or /dev/stdout would replace the device itself.
            if (target.DirectoryName is "/dev" or "/dev/fd")
            {
                WriteTo(target.FullName, FileMode.Open, write);
                return;
            }

            Directory.CreateDirectory(target.DirectoryName!);
            WriteTo(temporary, FileMode.CreateNew, write);
            File.Move(temporary, target.FullName, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error switch
            {
                { HResult: NoSpaceOnUnix or DiskFullOnWindows } => "the disk is full; any earlier file is intact",
                UnauthorizedAccessException => "permission is denied",
                _ => error.Message.Replace(temporary, path, StringComparison.Ordinal),
            };
            throw new IOException(TerminalText.Safe($"cannot write {path}: {cause}"), error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static void WriteTo(string path, FileMode mode, Action<Stream> write)
    {
        using var file = new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite);
        write(file);
        file.Flush(flushToDisk: true);
    }
}
