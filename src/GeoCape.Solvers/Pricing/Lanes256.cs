using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeoCape.Solvers.Pricing;

/// <summary>Eight floats: AVX2.</summary>
internal readonly unsafe struct Lanes256(Vector256<float> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<float> value = lanes;

    public static int Count => 8;

    public static Lanes256 Indices => new(Vector256<float>.Indices);

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);

    public static Lanes256 All(float value) => new(Vector256.Create(value));

    public static Lanes256 Load(float* from) => new(Vector256.Load(from));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.value, b.value));

    public void Store(float* to) => value.Store(to);

    public float First() => value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtLeast(Lanes256 limit) =>
        Vector256.GreaterThanOrEqual(value, limit.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 SpreadFirst() => new(Vector256.Shuffle(value, Vector256<int>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 SpreadLast() => new(Vector256.Shuffle(value, Vector256.Create(7)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 PrefixMax()
    {
        var x = value;
        x = Fold(x, Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6));
        x = Fold(x, Vector256.Create(0, 0, 0, 1, 2, 3, 4, 5));
        x = Fold(x, Vector256.Create(0, 0, 0, 0, 0, 1, 2, 3));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 SuffixMax()
    {
        var x = value;
        x = Fold(x, Vector256.Create(1, 2, 3, 4, 5, 6, 7, 7));
        x = Fold(x, Vector256.Create(2, 3, 4, 5, 6, 7, 7, 7));
        x = Fold(x, Vector256.Create(4, 5, 6, 7, 7, 7, 7, 7));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Fold(Vector256<float> x, Vector256<int> from) =>
        Vector256.MaxNative(x, Vector256.ShuffleNative(x, from));
}
