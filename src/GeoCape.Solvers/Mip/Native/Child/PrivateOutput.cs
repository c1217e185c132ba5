using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>Keeps standard output for the protocol, and sends what native libraries print to standard error.</summary>
internal static partial class PrivateOutput
{
    private const int Output = 1;
    private const int Error = 2;

    public static Stream Take()
    {
        var isWindows = OperatingSystem.IsWindows();
        var copy = isWindows ? WindowsDup(Output) : Dup(Output);
        if (copy < 0 || (isWindows ? WindowsDup2(Error, Output) : Dup2(Error, Output)) < 0)
        {
            throw new IOException("cannot redirect standard output");
        }

        var handle = new SafeFileHandle(isWindows ? WindowsHandleOf(copy) : copy, ownsHandle: true);
        return new FileStream(handle, FileAccess.Write, bufferSize: 0);
    }

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Dup(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Dup2(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_dup")]
    private static partial int WindowsDup(int descriptor);

    [LibraryImport("ucrtbase", EntryPoint = "_dup2")]
    private static partial int WindowsDup2(int from, int to);

    [LibraryImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static partial nint WindowsHandleOf(int descriptor);
}
