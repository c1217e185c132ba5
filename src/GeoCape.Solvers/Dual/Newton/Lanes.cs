using System.Numerics;
using System.Runtime.CompilerServices;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>Arithmetic on rows of floats. It runs on to the end of a vector, so rows are padded.</summary>
internal static unsafe class Lanes
{
    public const int Widest = 16;

    public static int Padded(int count) => (count + Widest - 1) & -Widest;

    /// <summary>So many zeros in a buffer that grows as needed.</summary>
    public static Span<float> Cleared(ref float[] buffer, int count)
    {
        buffer = buffer.Length < count ? GC.AllocateUninitializedArray<float>(count + (count / 4)) : buffer;
        Array.Clear(buffer, 0, count);
        return buffer.AsSpan(0, count);
    }

    /// <summary>Squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Distance(float* one, float* other, nint count)
    {
        var (sum, next) = (Vector<float>.Zero, Vector<float>.Zero);
        for (nint at = 0; at < count; at += Vector<float>.Count)
        {
            var apart = Vector.Load(one + at) - Vector.Load(other + at);
            (sum, next) = (next, Vector.MultiplyAddEstimate(apart, apart, sum));
        }

        return Vector.Sum(sum + next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(float* sum, float factor, float* term, nint count)
    {
        var times = new Vector<float>(factor);
        for (nint at = 0; at < count; at += Vector<float>.Count)
        {
            Vector.MultiplyAddEstimate(times, Vector.Load(term + at), Vector.Load(sum + at)).Store(sum + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Dot(float* one, float* other, nint count)
    {
        var (sum, next) = (Vector<float>.Zero, Vector<float>.Zero);
        for (nint at = 0; at < count; at += Vector<float>.Count)
        {
            (sum, next) = (next, Vector.MultiplyAddEstimate(Vector.Load(one + at), Vector.Load(other + at), sum));
        }

        return Vector.Sum(sum + next);
    }
}
