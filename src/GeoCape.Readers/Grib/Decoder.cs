using System.Diagnostics;
using System.Runtime.InteropServices;
using GeoCape.Core;
using GeoCape.Readers.Grib.Child;

namespace GeoCape.Readers.Grib;

/// <summary>
/// ecCodes in a process of its own, so that a damaged message costs a line of error and not the program. Every call
/// throws <see cref="InvalidDataException"/> when that process fails.
/// </summary>
internal sealed class Decoder : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Process process;
    private readonly BinaryWriter requests;
    private readonly BinaryReader answers;
    private readonly Timer watchdog;

    private Decoder(Process process)
    {
        this.process = process;
        requests = new BinaryWriter(new BufferedStream(process.StandardInput.BaseStream));
        answers = new BinaryReader(new BufferedStream(process.StandardOutput.BaseStream));
        watchdog = new Timer(_ => process.Kill());

        // ecCodes talks at length; its errors come back as codes.
        process.BeginErrorReadLine();
    }

    /// <exception cref="BadInputException">ecCodes is not installed.</exception>
    public static Decoder Start(string source)
    {
        var decoder = new Decoder(Process.Start(Launch())!);
        var isLoaded = decoder.answers.BaseStream.ReadByte();
        if (isLoaded == 1)
        {
            return decoder;
        }

        decoder.Dispose();
        throw isLoaded < 0 ? new IOException($"{source}: the process that decodes GRIB did not start") : Refusal.Of(
            source,
            "reading GRIB needs the ecCodes library; install the package libeccodes0 (Debian, Ubuntu) or eccodes "
                + $"(Fedora, Homebrew, conda), or set {EcCodes.Variable} to the library's file");
    }

    public void Open(ArraySegment<byte> message) => Ask(
        Request.Open,
        () =>
        {
            requests.Write(message.Count);
            requests.Write(message.AsSpan());
        },
        () => true);

    /// <summary>Null where the message has no such key.</summary>
    public long? Whole(string key) =>
        Ask<long?>(Request.Whole, () => requests.Write(key), () => answers.ReadInt64(), true);

    /// <summary>Null where the message has no such key.</summary>
    public string? Text(string key) => Ask(Request.Text, () => requests.Write(key), answers.ReadString, true);

    public double[] Numbers(string key) =>
        Ask(Request.Numbers, () => requests.Write(key), () => Doubles(answers.ReadInt32()))!;

    /// <summary>Some cells' values, NaN where they have none, and the largest of all so many points.</summary>
    public (double[] Values, double Largest) Values(int[] cells, long points) => Ask(
        Request.Values,
        () =>
        {
            requests.Write(points);
            requests.Write(cells.Length);
            requests.Write(MemoryMarshal.AsBytes(cells.AsSpan()));
        },
        () => answers.ReadDouble() is var largest ? (Doubles(cells.Length), largest) : default);

    public void Dispose()
    {
        watchdog.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>This assembly's entry point, with the host program's dependency list and runtime settings.</summary>
    private static ProcessStartInfo Launch()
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
                "reading GRIB needs a program that is published neither self-contained nor as one file");
        }

        string[] arguments = ["exec", "--depsfile", deps, "--runtimeconfig", config, typeof(Decoder).Assembly.Location];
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

    private double[] Doubles(int count)
    {
        var numbers = new double[count];
        answers.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    private T? Ask<T>(Request request, Action write, Func<T> read, bool mayLack = false)
    {
        try
        {
            watchdog.Change(Patience, Timeout.InfiniteTimeSpan);
            requests.Write((byte)request);
            write();
            requests.Flush();
            var error = answers.ReadString();
            return error.Length == 0 ? read() : mayLack ? default : throw new InvalidDataException(error);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new InvalidDataException("ecCodes gave up on it");
        }
        finally
        {
            watchdog.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }
}
