using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeoCape.Solvers.Pricing;

/// <summary>Sixteen floats: AVX-512.</summary>
internal readonly unsafe struct Lanes512(Vector512<float> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<float> value = lanes;

    public static int Count => 16;

    public static Lanes512 Indices => new(Vector512<float>.Indices);

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);

    public static Lanes512 All(float value) => new(Vector512.Create(value));

    public static Lanes512 Load(float* from) => new(Vector512.Load(from));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.value, b.value));

    public void Store(float* to) => value.Store(to);

    public float First() => value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtLeast(Lanes512 limit) =>
        (uint)Vector512.GreaterThanOrEqual(value, limit.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 SpreadFirst() => new(Vector512.Shuffle(value, Vector512<int>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 SpreadLast() => new(Vector512.Shuffle(value, Vector512.Create(15)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 PrefixMax()
    {
        var x = value;
        x = Fold(x, Vector512.Create(0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14));
        x = Fold(x, Vector512.Create(0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13));
        x = Fold(x, Vector512.Create(0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
        x = Fold(x, Vector512.Create(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 SuffixMax()
    {
        var x = value;
        x = Fold(x, Vector512.Create(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15));
        x = Fold(x, Vector512.Create(2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15, 15));
        x = Fold(x, Vector512.Create(4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15, 15, 15, 15));
        x = Fold(x, Vector512.Create(8, 9, 10, 11, 12, 13, 14, 15, 15, 15, 15, 15, 15, 15, 15, 15));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Fold(Vector512<float> x, Vector512<int> from) =>
        Vector512.MaxNative(x, Vector512.ShuffleNative(x, from));
}
