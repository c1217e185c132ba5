using System.Runtime.InteropServices;
using GeoCape.Core;
using GeoCape.Readers.Grib.Child;
using GeoCape.Readers.Native;

namespace GeoCape.Readers.Grib;

/// <summary>
/// ecCodes in a process of its own. Every call throws <see cref="InvalidDataException"/> when that process fails.
/// </summary>
internal sealed class Decoder(ChildProcess child) : IDisposable
{
    /// <exception cref="BadInputException">ecCodes is not installed.</exception>
    public static Decoder Start(string source) => new(ChildProcess.Start(EcCodes.Library, source) ?? throw Refusal.Of(
        source,
        "reading GRIB needs the ecCodes library; install the package libeccodes0 (Debian, Ubuntu) or eccodes "
            + $"(Fedora, Homebrew, conda), or set {EcCodes.Variable} to the library's file"));

    public void Open(ArraySegment<byte> message) => child.Ask(
        (byte)Request.Open,
        request =>
        {
            request.Write(message.Count);
            request.Write(message.AsSpan());
        },
        () => true);

    /// <summary>Null where the message has no such key.</summary>
    public long? Whole(string key) => Ask<long?>(Request.Whole, key, () => child.Answers.ReadInt64(), true);

    /// <summary>Null where the message has no such key.</summary>
    public string? Text(string key) => Ask(Request.Text, key, child.Answers.ReadString, true);

    /// <summary>Null where the message has no such key.</summary>
    public double? Number(string key) => Ask(Request.Numbers, key, Doubles, true) is [var only] ? only : null;

    public double[] Numbers(string key) => Ask(Request.Numbers, key, Doubles, false)!;

    /// <summary>Some cells' values, NaN where they have none, and the largest of all so many points.</summary>
    public (double[] Values, double Largest) Values(int[] cells, long points) => child.Ask(
        (byte)Request.Values,
        request =>
        {
            request.Write(points);
            request.Write(cells.Length);
            request.Write(MemoryMarshal.AsBytes(cells.AsSpan()));
        },
        () => child.Answers.ReadDouble() is var largest ? (child.Doubles(cells.Length), largest) : default);

    public void Dispose() => child.Dispose();

    private double[] Doubles() => child.Doubles(child.Answers.ReadInt32());

    private T? Ask<T>(Request kind, string key, Func<T> read, bool mayLack) =>
        child.Ask((byte)kind, request => request.Write(key), read, mayLack);
}
