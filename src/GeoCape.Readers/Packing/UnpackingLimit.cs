using GeoCape.Core;

namespace GeoCape.Readers.Packing;

/// <summary>
/// Copies what one file unpacks to into temporary files, and stops when it grows out of all proportion. The measure
/// is how much of the packed file has been read, so that a huge one is refused as early as a small one.
/// </summary>
/// <param name="name">The packed file.</param>
/// <param name="packed">Its stream; null for a pipe, which is only copied.</param>
internal sealed class UnpackingLimit(string name, Stream? packed)
{
    private const long Allowance = 32 << 20;
    private const int Ratio = 100;
    private const long Most = 4L << 30;

    private long unpacked;

    /// <summary>Counts what an archive says that it holds, before any of it is unpacked.</summary>
    public void CheckDeclared(double bytes)
    {
        unpacked += (long)Math.Clamp(bytes, 0, Most + 1);
        Check(packed!.Length);
    }

    /// <param name="parts">Read one after the other.</param>
    /// <param name="watch">Sees every block.</param>
    /// <param name="isDeclared">Whether the bytes have been counted already.</param>
    /// <returns>A file at its start, which disappears when it is closed.</returns>
    public FileStream Spool(
        IEnumerable<Stream> parts, Action<ArraySegment<byte>>? watch = null, bool isDeclared = false)
    {
        var copy = Temporary();
        try
        {
            var buffer = new byte[1 << 16];
            foreach (var part in parts)
            {
                for (int count; (count = part.Read(buffer, 0, buffer.Length)) > 0;)
                {
                    if (!isDeclared)
                    {
                        unpacked += count;
                        Check(packed?.Position ?? Most);
                    }

                    watch?.Invoke(new ArraySegment<byte>(buffer, 0, count));
                    copy.Write(buffer, 0, count);
                }
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private static FileStream Temporary()
    {
        var path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
        {
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, 0, 4096, FileOptions.DeleteOnClose);
        }

        // With no name, it is gone even after Ctrl-C.
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite);
        File.Delete(path);
        return file;
    }

    private void Check(long packedBytes)
    {
        if (unpacked > Math.Min(Most, Allowance + (Ratio * packedBytes)))
        {
            throw Refusal.Of(
                name,
                $"it unpacks past the limit of {Allowance >> 20} MiB plus {Ratio} times its size, or {Most >> 30} GiB "
                    + "in all; if it is sound, unpack it first");
        }
    }
}
