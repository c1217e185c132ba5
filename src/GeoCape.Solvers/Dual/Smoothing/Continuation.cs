using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>
/// Follows smoothed prices towards a temperature of 0, where they are the best prices. Both they and their smoothed
/// bound move almost in a straight line, so two temperatures tell where they will end.
/// </summary>
internal sealed class Continuation
{
    private const double Coldest = 1e-8;

    private readonly SmoothedSolver solver;
    private readonly SearchSpace space;
    private double[]? warmer;

    public Continuation(SmoothedSolver solver, SearchSpace space, SmoothedPrices start)
    {
        (this.solver, this.space, Latest, Best) = (solver, space, start, start.Prices);
        Try(start.Prices);
    }

    public SmoothedPrices Latest { get; private set; }

    /// <summary>The prices with the lowest true bound so far.</summary>
    public double[] Best { get; private set; }

    /// <summary>That bound, but for rounding.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>About what the best prices' bound is at least.</summary>
    public double Floor { get; private set; } = double.NegativeInfinity;

    /// <summary>A guess at that bound. The floor closes in faster, so it counts more.</summary>
    public double Estimate => double.IsFinite(Floor) ? Math.Min(Bound, ((3 * Floor) + Bound) / 4) : Bound;

    /// <summary>Whether rounding would drown the next step.</summary>
    public bool IsCold => Latest.Temperature < Coldest;

    /// <summary>Starts at the bound's own first temperature, from some prices by cell.</summary>
    public static Continuation From(SmoothedSolver solver, SearchSpace space, float[] guess) =>
        new(solver, space, solver.Minimise(space, solver.Dual.Start(guess), solver.Dual.Warm));

    /// <summary>Goes on until it is at a temperature or below, or the solver's time is over.</summary>
    public Continuation CoolTo(double temperature)
    {
        while (Latest.Temperature > temperature && !solver.IsOver)
        {
            Advance();
        }

        return this;
    }

    /// <summary>Goes on to the next temperature.</summary>
    /// <param name="enough">A smoothed bound below this ends it early.</param>
    public void Advance(double enough = double.NegativeInfinity)
    {
        var (last, factor) = (Latest, solver.Dual.Settings.Cooling);

        // Prices that no second derivatives have sharpened are too rough to be followed all the way.
        var trust = solver.Dual.Settings.IsNewton ? 1 : 0.7;
        Latest = solver.Minimise(space, Beyond(trust * factor), last.Temperature * factor, enough);
        (warmer, Floor) = (last.Prices, Latest.Bound - ((last.Bound - Latest.Bound) * factor / (1 - factor)));
        Try(Latest.Prices);
        Try(Beyond(trust * Math.Min(1, factor / (1 - factor))));
    }

    /// <summary>The latest prices, moved on by a share of their last move.</summary>
    private double[] Beyond(double share)
    {
        double[] prices = [.. Latest.Prices];
        Vectors.Add(prices, share, Latest.Prices);
        Vectors.Add(prices, -share, warmer ?? Latest.Prices);
        return prices;
    }

    private void Try(double[] prices)
    {
        if (space.ToGain(solver.Dual.Exact(space, prices)) is var bound && bound < Bound)
        {
            (Best, Bound) = (prices, bound);
        }
    }
}
