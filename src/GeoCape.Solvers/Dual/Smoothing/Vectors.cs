using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>Arithmetic on whole arrays.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        ReadOnlySpan<Vector<double>> left = Wide(one), right = Wide(other);
        var sums = Vector<double>.Zero;
        for (var at = 0; at < left.Length; at++)
        {
            sums += left[at] * right[at];
        }

        var sum = Vector.Sum(sums);
        for (var at = left.Length * Vector<double>.Count; at < one.Length; at++)
        {
            sum += one[at] * other[at];
        }

        return sum;
    }

    /// <summary>Adds a multiple of one array to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = Wide(term);
        for (var at = 0; at < sums.Length; at++)
        {
            sums[at] += factor * terms[at];
        }

        for (var at = sums.Length * Vector<double>.Count; at < sum.Length; at++)
        {
            sum[at] += factor * term[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var value in values)
        {
            value *= factor;
        }
    }

    /// <summary>Replaces each value by the exponential of a multiple of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> values, double factor)
    {
        var wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var value in wide)
        {
            value = Vector.Exp(factor * value);
        }

        foreach (ref var value in values[(wide.Length * Vector<double>.Count)..])
        {
            value = Math.Exp(factor * value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Largest, double Sum) Sizes(ReadOnlySpan<double> values)
    {
        var (largest, sum) = (0.0, 0.0);
        foreach (var value in values)
        {
            (largest, sum) = (double.MaxNative(largest, Math.Abs(value)), sum + Math.Abs(value));
        }

        return (largest, sum);
    }

    private static ReadOnlySpan<Vector<double>> Wide(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
