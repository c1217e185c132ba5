using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Simplex;

/// <summary>
/// The best prices of a space to the last digit, and the mix of chains that earns their bound, by column generation.
/// Left free, the prices would swing for thousands of rounds, so each is held in a box around a good guess, and a box
/// moves and grows only when it binds.
/// </summary>
internal sealed class ChainProgramme
{
    /// <summary>A share below this is the tableau's nudge.</summary>
    public const double Trace = 2e-4;

    private const int MostRows = 1400;
    private const double MostKernelSteps = 3e7;

    /// <summary>Half the width of a box at the root and after a split, and the factor by which one grows.</summary>
    private const double FirstWidth = 0.002, ChildWidth = 0.01, Growth = 3;

    /// <summary>A chain that would lose more than this is forgotten.</summary>
    private const double Useless = 0.02;

    private const int PivotsPerRound = 1000;
    private const int MostRounds = 2000;

    private readonly Market market;
    private readonly Tableau tableau;
    private readonly double[] widths;
    private readonly double[] trial;
    private readonly int firstChain;
    private double total = double.PositiveInfinity;

    /// <param name="space">One that it <see cref="Suits"/>.</param>
    /// <param name="guess">Prices by cell.</param>
    public ChainProgramme(SearchSpace space, float[] guess)
        : this(space, new Market(space))
    {
        Array.ForEach(market.Cells, cell => Prices[cell] = guess[cell]);
        Array.Fill(widths, FirstWidth);
        for (var row = 0; row < widths.Length; row++)
        {
            tableau.Add(new Column([], [row]), 0);
        }

        SetGains();
    }

    private ChainProgramme(SearchSpace space, Market market)
    {
        (Space, this.market, tableau) = (space, market, new Tableau(market.Supplies));
        (Prices, trial) = (new double[space.Timeline.Cells], new double[space.Timeline.Cells]);
        (widths, firstChain) = (new double[market.Cells.Length], market.Supplies.Length + market.Cells.Length);
    }

    public SearchSpace Space { get; private set; }

    /// <summary>By cell: the best so far.</summary>
    public double[] Prices { get; }

    /// <summary>Their bound, but for rounding.</summary>
    public double Estimate => Space.ToGain(total);

    /// <summary>The chains in the latest solution, with their shares.</summary>
    public IEnumerable<(Column Column, double Share)> Mix => Enumerable.Range(firstChain, tableau.Count - firstChain)
        .Where(index => tableau.ValueOf(index) > Trace && tableau[index].Track >= 0)
        .Select(index => (tableau[index], tableau.ValueOf(index)));

    /// <summary>Whether the basis is small enough to keep in full, and every separation can be tried.</summary>
    public static bool Suits(SearchSpace space) =>
        space.Timeline.Cells <= 100 * MostRows && space.Tracks.Length <= MostRows
        && Market.UsableCells(space).Length + space.Tracks.Length <= MostRows
        && space.Tracks.Sum(track => (double)track.Mask.Length * track.Rules.Modes * track.Grades.Counts
            * Math.Max(1, track.Rules.Far - track.Rules.Nearest)) <= MostKernelSteps;

    /// <summary>A copy, in the memory of a spare one if there is any.</summary>
    public ChainProgramme Copy(ChainProgramme? spare)
    {
        var copy = spare ?? new ChainProgramme(Space, market);
        (copy.Space, copy.total) = (Space, total);
        copy.tableau.CopyFrom(tableau);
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
        tableau.Forget(firstChain, Useless);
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
            var isOptimal = tableau.Optimise(least, PivotsPerRound);
            if (tooHigh < Estimate && Earned() is var earned && Space.ToGain(earned) > tooHigh)
            {
                total = Math.Min(total, earned);
                return;
            }

            for (var row = 0; row < widths.Length; row++)
            {
                trial[market.Cells[row]] = Math.Max(0, tableau.Prices[row]);
            }

            if (tableau.Count > firstChain + (4 * widths.Length))
            {
                tableau.Forget(firstChain, Useless);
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
        var before = tableau.Count;
        if (market.BestRoute(trial, out var sum) is { } route && tableau.Profit(route, 0) > least)
        {
            tableau.Add(route, 0);
        }

        for (var track = 0; track < Space.Tracks.Length; track++)
        {
            var paid = tableau.Prices[widths.Length + track];
            if (market.BestChain(Space, track, trial, paid + least, out var profit) is { } column
                && Market.GainWithin(Space, column) is var gain && tableau.Profit(column, gain) > least)
            {
                tableau.Add(column, gain);
            }

            sum += profit;
        }

        added = tableau.Count - before;
        return sum;
    }

    /// <summary>What the mix earns, which no prices' bound is below; nothing to go by while it buys cells in.</summary>
    private double Earned()
    {
        var earned = 0.0;
        for (var index = widths.Length; index < tableau.Count; index++)
        {
            var (share, isBought) = (tableau.ValueOf(index), index >= market.Supplies.Length && index < firstChain);
            if (isBought && share > Trace)
            {
                return double.NegativeInfinity;
            }

            earned += share > Trace ? share * tableau.GainOf(index) : 0;
        }

        return earned;
    }

    /// <returns>Whether any box was binding.</returns>
    private bool Widen()
    {
        var binds = false;
        for (var row = 0; row < widths.Length; row++)
        {
            if (tableau.ValueOf(market.Supplies.Length + row) > Trace
                || (tableau.ValueOf(row) > Trace && trial[market.Cells[row]] > 1e-13))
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
            tableau.SetGain(row, Math.Max(0, trial[market.Cells[row]] - widths[row]));
            tableau.SetGain(market.Supplies.Length + row, -trial[market.Cells[row]] - widths[row]);
        }
    }

    private void SetGains()
    {
        for (var track = 0; track < Space.Tracks.Length; track++)
        {
            tableau.SetGain(widths.Length + track, Market.GainWithin(Space, market.ColumnOf(Space, track, [])));
        }

        for (var index = firstChain; index < tableau.Count; index++)
        {
            tableau.SetGain(index, tableau[index].Track >= 0 ? Market.GainWithin(Space, tableau[index]) : 0);
        }
    }
}
