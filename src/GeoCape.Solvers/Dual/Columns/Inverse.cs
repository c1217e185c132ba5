using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeoCape.Solvers.Dual.Columns;

/// <summary>
/// The inverse of a basis, in full. A chain reaches across the whole day, so sparse factors would fill in, and a day
/// has few enough slots that a pivot on the dense matrix takes microseconds.
/// </summary>
internal sealed unsafe class Inverse
{
    private const double Negligible = 1e-12;

    private readonly int size;

    /// <summary>Column by column.</summary>
    private readonly double[] cells;

    /// <summary>The identity.</summary>
    public Inverse(int size)
    {
        (this.size, Stride) = (size, (size + 7) & ~7);
        cells = GC.AllocateUninitializedArray<double>(size * Stride);
        Reset();
    }

    /// <summary>The length of a vector by place in the basis, with its padding.</summary>
    public int Stride { get; }

    public void Reset()
    {
        Array.Clear(cells);
        for (var row = 0; row < size; row++)
        {
            cells[(row * Stride) + row] = 1;
        }
    }

    public void CopyFrom(Inverse other) => other.cells.CopyTo(cells, 0);

    /// <summary>Adds a multiple of one of its columns to a vector.</summary>
    public void AddColumn(int row, double factor, double[] sum)
    {
        fixed (double* from = &cells[row * Stride], to = sum)
        {
            AddTimes(from, factor, to);
        }
    }

    /// <summary>A column of the programme in terms of the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Express(Column column, double[] into)
    {
        Array.Clear(into);
        foreach (var row in column.Plus)
        {
            AddColumn(row, 1, into);
        }

        foreach (var row in column.Minus)
        {
            AddColumn(row, -1, into);
        }

        foreach (var (row, weight) in column.Weighted)
        {
            AddColumn(row, weight, into);
        }
    }

    /// <summary>Adds to each row's price what some gains by place in the basis make of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPrices(double[] gains, double[] prices)
    {
        fixed (double* all = cells, gain = gains)
        {
            for (var row = 0; row < size; row++)
            {
                var (one, other) = (Vector<double>.Zero, Vector<double>.Zero);
                var column = all + (row * Stride);
                for (var at = 0; at < Stride; at += Vector<double>.Count)
                {
                    (one, other) =
                        (other, Vector.MultiplyAddEstimate(Vector.Load(column + at), Vector.Load(gain + at), one));
                }

                prices[row] += Vector.Sum(one + other);
            }
        }
    }

    /// <summary>Puts an expressed column in a place of the basis.</summary>
    /// <param name="place">The place.</param>
    /// <param name="expressed">The column.</param>
    /// <param name="newRow">Receives that place's row of the new inverse.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pivot(int place, double[] expressed, double[] newRow)
    {
        fixed (double* all = cells, entering = expressed)
        {
            var reciprocal = 1 / expressed[place];
            for (var row = 0; row < size; row++)
            {
                var column = all + (row * Stride);
                var factor = Math.Abs(column[place]) > Negligible ? column[place] * reciprocal : 0;
                if (factor != 0)
                {
                    AddTimes(entering, -factor, column);
                }

                newRow[row] = column[place] = factor;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTimes(double* from, double factor, double* to)
    {
        var stride = Stride;
        if (Vector512.IsHardwareAccelerated)
        {
            var wide = Vector512.Create(factor);
            for (nint at = 0; at < stride; at += Vector512<double>.Count)
            {
                Vector512.MultiplyAddEstimate(Vector512.Load(from + at), wide, Vector512.Load(to + at)).Store(to + at);
            }

            return;
        }

        var times = Vector.Create(factor);
        for (nint at = 0; at < stride; at += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(Vector.Load(from + at), times, Vector.Load(to + at)).Store(to + at);
        }
    }
}
