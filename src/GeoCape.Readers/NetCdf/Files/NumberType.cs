using System.Numerics;
using System.Runtime.InteropServices;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>How a number is stored.</summary>
internal sealed record NumberType(int Bytes, bool IsWhole, bool IsSigned)
{
    /// <summary>What cells hold that were never written. The values of larger types are too large to be real.</summary>
    public double DefaultFill => !IsWhole || Bytes > 4 ? double.NaN : IsSigned ? 1 - (Turn / 2) : Turn - 1;

    /// <summary>What makes a negative number the unsigned one with the same bits.</summary>
    public double Turn => Math.Pow(256, Bytes);

    /// <summary>By NetCDF's own numbers; null for text and for the types that a file defines.</summary>
    public static NumberType? OfCode(int code) => code switch
    {
        1 or 7 => new(1, true, code == 1),
        3 or 8 => new(2, true, code == 3),
        4 or 9 => new(4, true, code == 4),
        10 or 11 => new(8, true, code == 10),
        5 or 6 => new(code == 5 ? 4 : 8, false, true),
        _ => null,
    };

    /// <summary>Converts numbers in this machine's byte order.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        Decoder decode = (IsWhole, Bytes) switch
        {
            (false, 2) => Decode<Half>,
            (false, 4) => Decode<float>,
            (false, 8) => Decode<double>,
            (true, 1) => IsSigned ? Decode<sbyte> : Decode<byte>,
            (true, 2) => IsSigned ? Decode<short> : Decode<ushort>,
            (true, 4) => IsSigned ? Decode<int> : Decode<uint>,
            (true, 8) => IsSigned ? Decode<long> : Decode<ulong>,
            _ => throw new NotSupportedException($"numbers of {Bytes} bytes are not read"),
        };
        decode(bytes, values);
    }

    private static void Decode<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (var at = 0; at < values.Length; at++)
        {
            values[at] = double.CreateTruncating(numbers[at]);
        }
    }

    private delegate void Decoder(ReadOnlySpan<byte> bytes, Span<double> values);
}
