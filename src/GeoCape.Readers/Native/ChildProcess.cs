using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GeoCape.Readers.Native;

/// <summary>
/// A native library in a process of its own, so that a damaged file costs a line of error and not the program.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Process process;
    private readonly BinaryWriter requests;
    private readonly Timer watchdog;

    private ChildProcess(Process process)
    {
        this.process = process;
        requests = new BinaryWriter(new BufferedStream(process.StandardInput.BaseStream));
        Answers = new BinaryReader(new BufferedStream(process.StandardOutput.BaseStream));
        watchdog = new Timer(_ => process.Kill());

        // The libraries talk at length; their errors come back as codes.
        process.BeginErrorReadLine();
    }

    public BinaryReader Answers { get; }

    /// <returns>Null where the library is not installed.</returns>
    public static ChildProcess? Start(string library, string source)
    {
        var child = new ChildProcess(Process.Start(Launch(library))!);
        var isLoaded = child.Answers.BaseStream.ReadByte();
        if (isLoaded == 1)
        {
            return child;
        }

        child.Dispose();
        return isLoaded == 0 ? null : throw new IOException($"{source}: the process for lib{library} did not start");
    }

    /// <summary>Sends a request. Each answer begins with an error's text, which is empty for none.</summary>
    /// <exception cref="InvalidDataException">The process failed, or reports an error that is not expected.</exception>
    public T? Ask<T>(byte request, Action<BinaryWriter> write, Func<T> read, bool mayLack = false)
    {
        try
        {
            watchdog.Change(Patience, Timeout.InfiniteTimeSpan);
            requests.Write(request);
            write(requests);
            requests.Flush();
            var error = Answers.ReadString();
            return error.Length == 0 ? read() : mayLack ? default : throw new InvalidDataException(error);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new InvalidDataException("the library gave up on it");
        }
        finally
        {
            watchdog.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }

    public double[] Doubles(int count)
    {
        var numbers = new double[count];
        Answers.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public void Dispose()
    {
        watchdog.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>This assembly's entry point, with the host program's dependency list and runtime settings.</summary>
    private static ProcessStartInfo Launch(string library)
    {
        // The runtime lies in DOTNET/shared/Microsoft.NETCore.App/VERSION.
        var muxer = Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..",
            OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        var deps = (AppContext.GetData("APP_CONTEXT_DEPS_FILES") as string ?? "").Split(';')[0];
        var config = deps.Replace(".deps.json", ".runtimeconfig.json", StringComparison.Ordinal);
        if (!File.Exists(muxer) || !File.Exists(config))
        {
            throw new IOException(
                $"calling lib{library} needs a program that is published neither self-contained nor as one file");
        }

        string[] arguments =
            ["exec", "--depsfile", deps, "--runtimeconfig", config, typeof(ChildProcess).Assembly.Location, library];
        return new ProcessStartInfo(Path.GetFullPath(muxer), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
            Environment =
            {
                ["DOTNET_STARTUP_HOOKS"] = "",
                ["DOTNET_EnableDiagnostics"] = "0",
                ["DOTNET_DbgEnableMiniDump"] = "0",

                // Its log must stay out of the answers.
                ["ECCODES_LOG_STREAM"] = "stderr",
            },
        };
    }
}
