using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Columns;

/// <summary>
/// The primal simplex method with Devex pricing, for a programme whose columns and gains change while its rows stay.
/// Its answers only guide the search: whatever prices it gives are checked before a bound rests on them.
/// </summary>
internal sealed class Simplex
{
    private const double SmallestPivot = 1e-7;
    private const double Leeway = 1e-10;

    /// <summary>Raising each row's supply a little and at random keeps ties from stalling the method.</summary>
    private const double Nudge = 1e-6;

    private readonly int rows;
    private readonly Inverse inverse;
    private readonly List<Entry> entries = [];
    private readonly double[] supply;
    private readonly int[] basis;
    private readonly double[] values;
    private readonly double[] expressed;
    private readonly double[] pivotRow;
    private int pivotsSinceCheck;

    /// <summary>Starts from a slack for each row, which are its first columns.</summary>
    public Simplex(double[] supplies)
    {
        var random = new Random(0);
        (rows, inverse) = (supplies.Length, new Inverse(supplies.Length));
        supply = Array.ConvertAll(supplies, amount => amount + (Nudge * (1 + random.NextDouble())));
        (basis, Prices, pivotRow) = (new int[rows], new double[rows], new double[rows]);
        (values, expressed) = (new double[inverse.Stride], new double[inverse.Stride]);
        for (var row = 0; row < rows; row++)
        {
            Add(new Column([row], []), 0);
        }

        Restart();
    }

    /// <summary>By row, after <see cref="Optimise"/>.</summary>
    public double[] Prices { get; }

    public int Count => entries.Count;

    public Column this[int index] => entries[index].Column;

    public double ValueOf(int index) => entries[index].Place is >= 0 and var place ? values[place] : 0;

    public double GainOf(int index) => entries[index].Gain;

    public void SetGain(int index, double gain) => CollectionsMarshal.AsSpan(entries)[index].Gain = gain;

    public void Add(Column column, double gain) => entries.Add(new Entry { Column = column, Gain = gain, Place = -1 });

    /// <summary>What a column would add at the current prices.</summary>
    public double Profit(Column column, double gain) => gain - Dot(column, Prices);

    /// <summary>
    /// Forgets the columns from an index on that are outside the basis and would lose more than this.
    /// </summary>
    public void Forget(int from, double loss)
    {
        var kept = from;
        var all = CollectionsMarshal.AsSpan(entries);
        foreach (var entry in all[from..])
        {
            if (entry.Place >= 0)
            {
                basis[entry.Place] = kept;
            }

            all[kept] = entry;
            kept += entry.Place >= 0 || Profit(entry.Column, entry.Gain) >= -loss ? 1 : 0;
        }

        entries.RemoveRange(kept, entries.Count - kept);
    }

    public void CopyFrom(Simplex other)
    {
        Work.Spend(rows * rows / 2.0);
        inverse.CopyFrom(other.inverse);
        entries.Clear();
        entries.AddRange(other.entries);
        other.basis.CopyTo(basis, 0);
        other.values.CopyTo(values, 0);
        other.Prices.CopyTo(Prices, 0);
        pivotsSinceCheck = other.pivotsSinceCheck;
    }

    /// <summary>Pivots until no column would add more than this, or so many times.</summary>
    /// <returns>Whether it got there.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Optimise(double leastProfit, int mostPivots)
    {
        if (pivotsSinceCheck > rows && HasDrifted())
        {
            Reinvert();
        }

        Reprice();
        var (entering, promise) = (-1, 0.0);
        var all = CollectionsMarshal.AsSpan(entries);
        for (var index = 0; index < all.Length; index++)
        {
            ref var entry = ref all[index];
            (entry.Profit, entry.Weight) = (entry.Place >= 0 ? 0 : Profit(entry.Column, entry.Gain), 1);
            (entering, promise) = entry.Profit > Math.Max(leastProfit, promise)
                ? (index, entry.Profit)
                : (entering, promise);
        }

        for (; entering >= 0 && mostPivots > 0; mostPivots--)
        {
            entering = Enter(entering, leastProfit);
        }

        Reprice();
        return entering < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Column column, double[] byRow)
    {
        var sum = 0.0;
        foreach (var row in column.Plus)
        {
            sum += byRow[row];
        }

        foreach (var row in column.Minus)
        {
            sum -= byRow[row];
        }

        foreach (var (row, weight) in column.Weighted)
        {
            sum += weight * byRow[row];
        }

        return sum;
    }

    /// <summary>Takes a column into the basis.</summary>
    /// <returns>The most promising column after that; −1 for none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Enter(int entering, double leastProfit)
    {
        var all = CollectionsMarshal.AsSpan(entries);
        Work.Spend((rows * (10 + (rows / 8.0))) + (12.0 * all.Length));
        inverse.Express(all[entering].Column, expressed);
        if (Leaving() is not (>= 0 and var place))
        {
            return -1;
        }

        var step = Math.Max(0, values[place] / expressed[place]);
        for (var at = 0; at < rows; at++)
        {
            values[at] -= step * expressed[at];
        }

        inverse.Pivot(place, expressed, pivotRow);
        (all[basis[place]].Place, all[basis[place]].Profit, all[basis[place]].Weight) = (-1, 0, 1);
        (all[entering].Place, basis[place], values[place]) = (place, entering, step);
        pivotsSinceCheck++;

        var (profit, weight, next, promise) = (all[entering].Profit, all[entering].Weight, -1, 0.0);
        for (var index = 0; index < all.Length; index++)
        {
            ref var entry = ref all[index];
            if (entry.Place < 0)
            {
                var share = Dot(entry.Column, pivotRow);
                entry.Profit -= profit * share;
                entry.Weight = double.MaxNative(entry.Weight, share * share * weight);
                if (entry.Profit > leastProfit && entry.Profit * entry.Profit > promise * entry.Weight)
                {
                    (next, promise) = (index, entry.Profit * entry.Profit / entry.Weight);
                }
            }
        }

        return next;
    }

    /// <summary>Harris's ratio test: of the places that nearly bind, the one with the largest pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Leaving()
    {
        var (step, place, largest) = (double.MaxValue, -1, SmallestPivot);
        for (var at = 0; at < rows; at++)
        {
            if (values[at] + Leeway < step * expressed[at] && expressed[at] > SmallestPivot)
            {
                step = (double.MaxNative(0, values[at]) + Leeway) / expressed[at];
            }
        }

        for (var at = 0; at < rows; at++)
        {
            if (values[at] <= step * expressed[at] && expressed[at] > largest)
            {
                (place, largest) = (at, expressed[at]);
            }
        }

        return place;
    }

    /// <summary>
    /// Corrects the prices by what each column of the basis still gains at them, which also refines them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice()
    {
        for (var (pass, worst) = (0, 1.0); pass < 3 && worst > 1e-9; pass++)
        {
            worst = 0;
            for (var place = 0; place < rows; place++)
            {
                expressed[place] = Profit(entries[basis[place]].Column, entries[basis[place]].Gain);
                worst = Math.Max(worst, Math.Abs(expressed[place]));
            }

            Work.Spend(rows * (15 + (rows / 4.0)));
            inverse.AddPrices(expressed, Prices);
        }
    }

    private bool HasDrifted()
    {
        pivotsSinceCheck = 0;
        supply.CopyTo(pivotRow, 0);
        for (var place = 0; place < rows; place++)
        {
            Array.ForEach(entries[basis[place]].Column.Plus, row => pivotRow[row] -= values[place]);
            Array.ForEach(entries[basis[place]].Column.Minus, row => pivotRow[row] += values[place]);
            Array.ForEach(entries[basis[place]].Column.Weighted, at => pivotRow[at.Row] -= at.Weight * values[place]);
        }

        return !Array.TrueForAll(pivotRow, rest => Math.Abs(rest) < Nudge / 20);
    }

    /// <summary>Builds the inverse anew from the slacks. If the basis does not survive that, it starts again.</summary>
    private void Reinvert()
    {
        var wanted = basis.ToHashSet();
        Restart();
        foreach (var index in wanted.Where(index => index >= rows))
        {
            inverse.Express(entries[index].Column, expressed);
            var place = Enumerable.Range(0, rows).MaxBy(at => wanted.Contains(basis[at]) ? 0 : Math.Abs(expressed[at]));
            if (!wanted.Contains(basis[place]) && Math.Abs(expressed[place]) > SmallestPivot)
            {
                inverse.Pivot(place, expressed, pivotRow);
                var all = CollectionsMarshal.AsSpan(entries);
                (all[basis[place]].Place, all[index].Place, basis[place]) = (-1, place, index);
            }
        }

        Array.Clear(values);
        for (var row = 0; row < rows; row++)
        {
            inverse.AddColumn(row, supply[row], values);
        }

        if (!Array.TrueForAll(values, value => value > -10 * Nudge))
        {
            Restart();
        }
    }

    private void Restart()
    {
        inverse.Reset();
        supply.CopyTo(values, 0);
        Array.Clear(Prices);
        var all = CollectionsMarshal.AsSpan(entries);
        for (var index = 0; index < all.Length; index++)
        {
            all[index].Place = index < rows ? basis[index] = index : -1;
        }
    }

    private struct Entry
    {
        public Column Column;
        public double Gain;
        public double Profit;
        public double Weight;

        /// <summary>In the basis, or −1.</summary>
        public int Place;
    }
}
