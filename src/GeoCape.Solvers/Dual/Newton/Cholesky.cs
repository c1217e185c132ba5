using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>
/// The lower half of a symmetric matrix, and then its Cholesky factor. It only aims steps, so floats will do.
/// </summary>
internal sealed unsafe class Cholesky
{
    /// <summary>Rows are eliminated so many at a time, which keeps the sums in registers.</summary>
    private const int Panel = 8;

    private readonly float[] cells;
    private readonly float[] vector;

    /// <summary>By panel column and row: the panel being eliminated, turned so that vectors run down it.</summary>
    private readonly float[] turned;

    public Cholesky(int size)
    {
        (Size, Stride) = ((size + Panel - 1) & -Panel, Lanes.Padded(size) + Lanes.Widest);
        (cells, vector, turned) = (new float[Size * Stride], new float[Stride], new float[Panel * Stride]);
    }

    /// <summary>With the rows that pad it to whole panels.</summary>
    public int Size { get; }

    public int Stride { get; }

    /// <summary>Cells past the diagonal hold anything.</summary>
    public Span<float> this[int row] => cells.AsSpan(row * Stride, Stride);

    public void Clear() => Array.Clear(cells);

    /// <param name="least">A smaller pivot is lost to rounding, and its row is cut loose from the later ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(float least)
    {
        nint stride = Stride, size = Size;
        fixed (float* all = cells, down = turned)
        {
            for (nint first = 0; first < size; first += Panel)
            {
                Work.Spend((size - first) * (20 + ((size - first) / 4.0)));
                for (var row = first; row < size; row++)
                {
                    for (var column = 0; column < Panel; column++)
                    {
                        down[(column * stride) + row] = all[(row * stride) + first + column];
                    }
                }

                for (var column = 0; column < Panel; column++)
                {
                    var own = down + (column * stride);
                    var isLost = !(own[first + column] >= least);
                    var pivot = isLost ? 1 : MathF.Sqrt(own[first + column]);
                    for (var at = first; at < size; at += Vector<float>.Count)
                    {
                        (Vector.Load(own + at) * (isLost ? 0 : 1 / pivot)).Store(own + at);
                    }

                    own[first + column] = pivot;
                    for (var later = column + 1; later < Panel; later++)
                    {
                        Lanes.Add(down + (later * stride) + first, -own[first + later], own + first, size - first);
                    }
                }

                for (var row = first; row < size; row++)
                {
                    for (var column = 0; column < Panel; column++)
                    {
                        all[(row * stride) + first + column] = down[(column * stride) + row];
                    }
                }

                for (var row = first + Panel; row < size; row++)
                {
                    Eliminate(all + (row * stride), down, stride, first, row);
                }
            }
        }
    }

    /// <summary>Multiplies by the inverse of the matrix that was factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> values)
    {
        Work.Spend(Size * (40 + (Size / 3.0)));
        Array.Clear(vector);
        fixed (float* all = cells, known = vector)
        {
            for (var row = 0; row < values.Length; row++)
            {
                var own = all + (row * Stride);
                known[row] = ((float)values[row] - Lanes.Dot(own, known, row)) / own[row];
            }

            for (var row = values.Length - 1; row >= 0; row--)
            {
                var own = all + (row * Stride);
                var value = known[row] / own[row];
                values[row] = value;
                Lanes.Add(known, -value, own, row);
            }
        }
    }

    /// <summary>Writes each column of the factor's inverse as a row, one <see cref="Stride"/> after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(Span<float> zeros)
    {
        fixed (float* all = cells, inverse = zeros)
        {
            for (var row = 0; row < Size; row++)
            {
                Work.Spend(row * (3 + (row / 40.0)));
                float* own = all + (row * Stride), sum = inverse + (row * Stride);
                for (var earlier = 0; earlier < row; earlier++)
                {
                    if (Math.Abs(own[earlier]) > 1e-6f * own[row])
                    {
                        Lanes.Add(sum, -own[earlier] / own[row], inverse + (earlier * Stride), earlier + 1);
                    }
                }

                sum[row] = 1 / own[row];
            }

            for (var row = 0; row < Size; row++)
            {
                for (var column = 0; column < row; column++)
                {
                    (inverse[(column * Stride) + row], inverse[(row * Stride) + column]) =
                        (inverse[(row * Stride) + column], 0);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(float* own, float* down, nint stride, nint first, nint row)
    {
        var factor = own + first;
        Vector<float> f0 = new(-factor[0]), f1 = new(-factor[1]), f2 = new(-factor[2]), f3 = new(-factor[3]);
        Vector<float> f4 = new(-factor[4]), f5 = new(-factor[5]), f6 = new(-factor[6]), f7 = new(-factor[7]);
        for (var at = first + Panel; at <= row; at += Vector<float>.Count)
        {
            float* low = down + at, high = low + (4 * stride);
            var one = Vector.MultiplyAddEstimate(f0, Vector.Load(low), Vector.Load(own + at));
            var other = f4 * Vector.Load(high);
            one = Vector.MultiplyAddEstimate(f1, Vector.Load(low + stride), one);
            other = Vector.MultiplyAddEstimate(f5, Vector.Load(high + stride), other);
            one = Vector.MultiplyAddEstimate(f2, Vector.Load(low + (2 * stride)), one);
            other = Vector.MultiplyAddEstimate(f6, Vector.Load(high + (2 * stride)), other);
            one = Vector.MultiplyAddEstimate(f3, Vector.Load(low + (3 * stride)), one);
            other = Vector.MultiplyAddEstimate(f7, Vector.Load(high + (3 * stride)), other);
            (one + other).Store(own + at);
        }
    }
}
