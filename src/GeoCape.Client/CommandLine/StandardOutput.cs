using Microsoft.Win32.SafeHandles;

namespace GeoCape.Client.CommandLine;

/// <summary>For endless output. The console ignores a closed pipe, so <c>| head</c> would never return.</summary>
internal sealed class StandardOutput : IDisposable
{
    private const int BrokenPipe = 32;

    private readonly Stream stream = Open();

    /// <returns>False once the reader has gone.</returns>
    public bool TryWriteLine(ReadOnlySpan<byte> line)
    {
        try
        {
            stream.Write([.. line, .. Console.OutputEncoding.GetBytes(Environment.NewLine)]);
            return true;
        }
        catch (IOException failure) when (failure.HResult == BrokenPipe)
        {
            return false;
        }
    }

    public void Dispose() => stream.Dispose();

    private static Stream Open()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            // A file is left to the console, which shares its position with whatever else writes there.
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
            {
                return direct;
            }

            direct.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
