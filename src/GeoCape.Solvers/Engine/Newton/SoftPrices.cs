using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Newton;

/// <summary>Prices by row, which may be below 0, and their soft bound as a gain.</summary>
internal sealed record Settled(double[] Prices, double Temperature, double Bound);

/// <summary>
/// The prices that minimise a space's <i>soft</i> bound, by Newton's method. Each track's best profit and each slot's
/// choice of being sold is replaced by a soft maximum, so the bound is smooth, and above the true one by a multiple of
/// the temperature. It only guides the search.
/// </summary>
internal sealed class SoftPrices : ISmooth
{
    public const int MostRows = 2500;
    public const double MostArcs = 5e7;

    /// <summary>Holds each price near the centre, since arcs that were left out may matter further off.</summary>
    private const double LeastStiffness = 1e-4;

    /// <summary>In temperatures: the longest step, and how far a price can go without a new centre.</summary>
    private const double LongestStep = 4, Nearby = 3;

    /// <summary>A row far from balance has little curvature, and would else take up a whole step.</summary>
    private const double Damping = 0.1;

    /// <summary>The mean difference between a row's supply and its use at which prices have settled.</summary>
    private const double UsualImbalance = 0.002;

    private const int Steps = 8, MostCentres = 30;

    /// <summary>What keeps one track's network, and its numbers for each node and row, within 200 MB.</summary>
    private const double MostTrackArcs = 5e6, MostTrackCells = 1.2e7;

    private readonly QuasiNewton descent;
    private readonly double[] centre;
    private readonly double[] moves;
    private double stiffness;

    public SoftPrices(SearchSpace whole)
    {
        Chains = new SoftChains(whole);
        (Curvature, descent) = (new Curvature(Chains), new QuasiNewton(Chains.Rows.Count, firstScale: 1));
        (centre, moves) = (new double[Chains.Rows.Count], new double[Chains.Rows.Count]);
    }

    public SoftChains Chains { get; }

    public Curvature Curvature { get; }

    /// <summary>A temperature at which rough prices soon settle. Finer slots need a lower one.</summary>
    public double Warm => 1.0 / Math.Max(200, Chains.Rows.Count);

    /// <summary>
    /// Whether one row of prices serves, with few enough to factor their curvature, and one temperature suits all.
    /// </summary>
    public static bool Suit(SearchSpace space) => space.Timeline.Groups == 1 && space.Timeline.Cells <= 100 * MostRows
        && space.Tracks.Sum(ChainNetwork.Size) is > 0 and <= MostArcs
        && !Array.Exists(space.Tracks, track => track.Rules.NeedsDoubles)
        && Market.UsableCells(space).Length is > 0 and <= MostRows and var rows
        && Array.TrueForAll(space.Tracks, track => ChainNetwork.Size(track) <= MostTrackArcs
            && (1.0 + track.Rules.Modes) * track.Length * track.Grades.Counts * rows <= MostTrackCells);

    /// <summary>Moves some prices until supply and use agree.</summary>
    /// <param name="space">The whole, or a part of it.</param>
    /// <param name="start">Prices by row, which are not changed.</param>
    /// <param name="temperature">In the tracks' unit.</param>
    /// <param name="enough">A soft bound below this ends it too.</param>
    /// <param name="isOver">So does this.</param>
    /// <param name="haste">So many times the usual imbalance will do.</param>
    public Settled Settle(
        SearchSpace space, double[] start, double temperature, double enough, Func<bool> isOver, double haste = 1)
    {
        var (lowest, value, tolerance) = (double.PositiveInfinity, 0.0, haste * UsualImbalance * start.Length);
        double[] prices = [.. start], best = [.. start];
        stiffness = LeastStiffness;
        for (var centres = 0; ; centres++)
        {
            value = Centre(space, prices, temperature);
            var isWorse = !(value <= lowest + (1e-3 * temperature));
            if (isWorse)
            {
                // They went where the arcs that were left out matter.
                Vectors.Add(prices, 3, best);
                Vectors.Scale(prices, 0.25);
                stiffness *= 8;
            }
            else
            {
                prices.CopyTo(best, 0);
                (lowest, stiffness) = (value, Math.Max(LeastStiffness, stiffness / 2));
            }

            var isDone = !isWorse && (Imbalance < tolerance || space.ToGain(value) < enough);
            if (isDone || centres == MostCentres || isOver())
            {
                return new Settled(best, temperature, space.ToGain(lowest));
            }

            if (!isWorse)
            {
                Bend(Damping);
                descent.Forget();
                value = descent.Lower(this, prices, value, LongestStep * temperature, steps =>
                    steps < Steps && Imbalance > tolerance / 2);
                if (Imbalance < tolerance && Vectors.Sizes(moves).Largest < Nearby * temperature)
                {
                    return new Settled(prices, temperature, space.ToGain(value));
                }
            }
        }
    }

    /// <summary>Finds the chains and the curvature at prices that have settled.</summary>
    public void Examine(SearchSpace space, double[] prices, double temperature)
    {
        stiffness = LeastStiffness;
        Chains.Centre(space, prices, temperature);
        prices.CopyTo(centre, 0);
        Bend(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] point, double[] gradient)
    {
        var (value, temperature) = (0.0, Chains.Temperature);
        for (var row = 0; row < point.Length; row++)
        {
            var (price, move) = (point[row], moves[row] = point[row] - centre[row]);
            var odds = Odds(price);
            value += Math.Max(0, price) + (odds > 0 ? temperature * Math.Log(1 + odds) : 0)
                + (stiffness * move * move / temperature / 2);
            gradient[row] = ((price > 0 ? 1 : odds) / (1 + odds)) + (stiffness * move / temperature);
        }

        return value + Chains.Profit(moves, gradient);
    }

    public void Precondition(double[] direction)
    {
        Curvature.Factor.Solve(direction);
        Vectors.Scale(direction, Chains.Temperature);
    }

    private double Imbalance => Vectors.Sizes(descent.Gradient).Sum;

    /// <summary>Of the less likely of a slot being sold and not.</summary>
    private double Odds(double price) => Math.Abs(price) / Chains.Temperature is < 25 and var far ? Math.Exp(-far) : 0;

    private double Centre(SearchSpace space, double[] prices, double temperature)
    {
        Chains.Centre(space, prices, temperature);
        prices.CopyTo(centre, 0);
        return Evaluate(prices, descent.Gradient);
    }

    private void Bend(double damping)
    {
        var diagonal = new double[centre.Length];
        for (var row = 0; row < diagonal.Length; row++)
        {
            var odds = Odds(centre[row]);
            diagonal[row] = (odds / (1 + odds) / (1 + odds)) + stiffness + (damping * Math.Abs(descent.Gradient[row]));
        }

        Curvature.Find(diagonal);
    }
}
