using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeoCape.Solvers.Pricing;

/// <summary>Four floats: SSE and Arm.</summary>
internal readonly unsafe struct Lanes128(Vector128<float> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<float> value = lanes;

    public static int Count => 4;

    public static Lanes128 Indices => new(Vector128<float>.Indices);

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);

    public static Lanes128 All(float value) => new(Vector128.Create(value));

    public static Lanes128 Load(float* from) => new(Vector128.Load(from));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.value, b.value));

    public void Store(float* to) => value.Store(to);

    public float First() => value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtLeast(Lanes128 limit) =>
        Vector128.GreaterThanOrEqual(value, limit.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 SpreadFirst() => new(Vector128.Shuffle(value, Vector128<int>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 SpreadLast() => new(Vector128.Shuffle(value, Vector128.Create(3)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 PrefixMax()
    {
        var x = value;
        x = Fold(x, Vector128.Create(0, 0, 1, 2));
        x = Fold(x, Vector128.Create(0, 0, 0, 1));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 SuffixMax()
    {
        var x = value;
        x = Fold(x, Vector128.Create(1, 2, 3, 3));
        x = Fold(x, Vector128.Create(2, 3, 3, 3));
        return new(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Fold(Vector128<float> x, Vector128<int> from) =>
        Vector128.MaxNative(x, Vector128.ShuffleNative(x, from));
}
