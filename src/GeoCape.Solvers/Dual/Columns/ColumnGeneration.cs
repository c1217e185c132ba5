using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Dual.Columns;

/// <summary>
/// The best prices of a space to the last digit, and the mix of chains that earns their bound, by column generation.
/// Left free, the prices would swing for thousands of rounds, so each is held in a box around a good guess, and a box
/// moves and grows only when it binds.
/// </summary>
internal sealed class ColumnGeneration
{
    /// <summary>A share below this is the simplex's nudge.</summary>
    public const double Trace = 2e-4;

    private const double MostKernelSteps = 3e7;

    /// <summary>Half the width of a box at the root and after a split, and the factor by which one grows.</summary>
    private const double FirstWidth = 0.002, ChildWidth = 0.01, Growth = 3;

    /// <summary>A chain that would lose more than this is forgotten.</summary>
    private const double Useless = 0.02;

    private const int PivotsPerRound = 1000;
    private const int MostRounds = 2000;

    private readonly ColumnPricer pricer;
    private readonly Simplex simplex;
    private readonly double[] widths;
    private readonly double[] trial;
    private readonly int firstChain;
    private double total = double.PositiveInfinity;

    /// <param name="space">One that it <see cref="Suits"/>.</param>
    /// <param name="guess">Prices by cell.</param>
    public ColumnGeneration(SearchSpace space, float[] guess)
        : this(space, new ColumnPricer(space))
    {
        Array.ForEach(pricer.Cells, cell => Prices[cell] = guess[cell]);
        Array.Fill(widths, FirstWidth);
        for (var row = 0; row < widths.Length; row++)
        {
            simplex.Add(new Column([], [row]), 0);
        }

        SetGains();
    }

    private ColumnGeneration(SearchSpace space, ColumnPricer pricer)
    {
        (Space, this.pricer, simplex) = (space, pricer, new Simplex(pricer.Supplies));
        (Prices, trial) = (new double[space.Timeline.Cells], new double[space.Timeline.Cells]);
        (widths, firstChain) = (new double[pricer.Cells.Length], pricer.Supplies.Length + pricer.Cells.Length);
    }

    public SearchSpace Space { get; private set; }

    /// <summary>By cell: the best so far.</summary>
    public double[] Prices { get; }

    /// <summary>Their bound, but for rounding.</summary>
    public double Estimate => Space.ToGain(total);

    /// <summary>The chains in the latest solution, with their shares.</summary>
    public IEnumerable<(Column Column, double Share)> Mix => Enumerable.Range(firstChain, simplex.Count - firstChain)
        .Where(index => simplex.ValueOf(index) > Trace && simplex[index].Track >= 0)
        .Select(index => (simplex[index], simplex.ValueOf(index)));

    /// <summary>Whether the basis is small enough to keep in full, and every separation can be tried.</summary>
    public static bool Suits(SearchSpace space) =>
        space.Parameters.ColumnGeneration && space.Timeline.Cells <= 100 * space.Parameters.SimplexRows
        && new RowIndex(space).Count + space.Tracks.Length <= space.Parameters.SimplexRows
        && space.Tracks.Sum(track => (double)track.Mask.Length * track.Rules.Modes * track.Grades.Counts
            * Math.Max(1, track.Rules.Far - track.Rules.Nearest)) <= MostKernelSteps;

    /// <summary>A copy, in the memory of a spare one if there is any.</summary>
    public ColumnGeneration Copy(ColumnGeneration? spare)
    {
        var copy = spare ?? new ColumnGeneration(Space, pricer);
        (copy.Space, copy.total) = (Space, total);
        copy.simplex.CopyFrom(simplex);
        Prices.CopyTo(copy.Prices, 0);
        widths.CopyTo(copy.widths, 0);
        return copy;
    }

    /// <summary>Goes on in a part of its space. The basis stays, and chains outside that part are fined.</summary>
    public void Narrow(SearchSpace part)
    {
        Space = part;
        Array.Fill(widths, ChildWidth);
        SetGains();
        simplex.Forget(firstChain, Useless);
    }

    /// <summary>Goes on until the prices are the best, or their bound is under a target.</summary>
    /// <param name="goal">Sets how precise the prices must be.</param>
    /// <param name="enough">The target.</param>
    /// <param name="isOver">Ends it early.</param>
    /// <param name="tooHigh">A mix that earns more ends it too, and its gain then stands as the estimate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Goal goal, double enough, Func<bool> isOver, double tooHigh = double.PositiveInfinity)
    {
        var least = Math.Max(
            (goal.Target - goal.Gain) / Space.Scale / 1000 / Math.Max(1, Space.Tracks.Length),
            1e-16 * Space.Overwhelming);
        Prices.CopyTo(trial, 0);
        total = Generate(double.NegativeInfinity, out _);
        Centre();
        for (var round = 0; round < MostRounds && Estimate >= enough && !isOver(); round++)
        {
            var isOptimal = simplex.Optimise(least, PivotsPerRound);
            if (tooHigh < Estimate && Earned() is var earned && Space.ToGain(earned) > tooHigh)
            {
                total = Math.Min(total, earned);
                return;
            }

            for (var row = 0; row < widths.Length; row++)
            {
                var (lowest, highest) = Range(row);
                trial[pricer.Cells[row]] = pricer.Signs[row] * Math.Clamp(simplex.Prices[row], lowest, highest);
            }

            if (simplex.Count > firstChain + (4 * widths.Length))
            {
                simplex.Forget(firstChain, Useless);
            }

            if (Generate(least, out var added) is var tried && tried < total)
            {
                total = tried;
                trial.CopyTo(Prices, 0);
            }

            if (isOptimal && added == 0 && !Widen())
            {
                return;
            }
        }
    }

    /// <summary>Adds each track's best chain at the trial prices, where it adds more than this.</summary>
    /// <returns>The bound of those prices.</returns>
    private double Generate(double least, out int added)
    {
        var before = simplex.Count;
        if (pricer.BestRoute(trial, out var sum) is { } route && simplex.Profit(route, 0) > least)
        {
            simplex.Add(route, 0);
        }

        for (var track = 0; track < Space.Tracks.Length; track++)
        {
            var paid = simplex.Prices[widths.Length + track];
            if (pricer.BestChain(Space, track, trial, paid + least, out var profit) is { } column
                && ColumnPricer.GainWithin(Space, column) is var gain && simplex.Profit(column, gain) > least)
            {
                simplex.Add(column, gain);
            }

            sum += profit;
        }

        added = simplex.Count - before;
        return sum;
    }

    /// <summary>What the mix earns, which no prices' bound is below; nothing to go by while it buys cells in.</summary>
    private double Earned()
    {
        var earned = 0.0;
        for (var index = 0; index < simplex.Count; index++)
        {
            if (simplex.ValueOf(index) is > Trace and var share)
            {
                var isBought = index >= pricer.Supplies.Length && index < firstChain;
                earned += share * (index < widths.Length ? Range(index).Lowest
                    : isBought ? -Range(index - pricer.Supplies.Length).Highest
                    : simplex.GainOf(index));
            }
        }

        return earned;
    }

    /// <returns>Whether any box was binding.</returns>
    private bool Widen()
    {
        var binds = false;
        for (var row = 0; row < widths.Length; row++)
        {
            var ((lowest, highest), price) = (Range(row), pricer.Signs[row] * trial[pricer.Cells[row]]);
            if ((simplex.ValueOf(pricer.Supplies.Length + row) > Trace && price < highest - 1e-13)
                || (simplex.ValueOf(row) > Trace && price > lowest + 1e-13))
            {
                (widths[row], binds) = (widths[row] * Growth, true);
            }
        }

        if (binds)
        {
            Centre();
        }

        return binds;
    }

    /// <summary>A cell may be left over for the lower end of its box, or bought in for the upper end.</summary>
    private void Centre()
    {
        for (var row = 0; row < widths.Length; row++)
        {
            var ((lowest, highest), price) = (Range(row), pricer.Signs[row] * trial[pricer.Cells[row]]);
            simplex.SetGain(row, Math.Max(lowest, price - widths[row]));
            simplex.SetGain(pricer.Supplies.Length + row, -Math.Min(highest, price + widths[row]));
        }
    }

    /// <summary>Where a row's price may lie, with the sign that it has in the simplex method.</summary>
    private (double Lowest, double Highest) Range(int row)
    {
        var penalty = row < pricer.Rows.FirstSlot ? Space.Penalties[row] : double.PositiveInfinity;
        return pricer.Signs[row] > 0 ? (0, penalty) : (-penalty, 0);
    }

    private void SetGains()
    {
        for (var track = 0; track < Space.Tracks.Length; track++)
        {
            simplex.SetGain(widths.Length + track, ColumnPricer.GainWithin(Space, pricer.ColumnOf(Space, track, [])));
        }

        for (var index = firstChain; index < simplex.Count; index++)
        {
            simplex.SetGain(index, simplex[index].Track >= 0 ? ColumnPricer.GainWithin(Space, simplex[index]) : 0);
        }
    }
}
