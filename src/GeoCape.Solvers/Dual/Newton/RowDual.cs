using System.Runtime.CompilerServices;
using GeoCape.Core.Proofs;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Pricing;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>
/// The smoothed bound with a price for each row, and its second derivatives for Newton's method. A price's range is
/// smoothed too: below 0 a row prefers to sell nothing, and above its penalty to sell all that is asked for.
/// </summary>
internal sealed class RowDual : ISmoothedDual
{
    /// <summary>Holds each price near the centre, since arcs that were left out may matter further off.</summary>
    private const double LeastStiffness = 1e-4;

    /// <summary>A row far from balance has little curvature, and would else take up a whole step.</summary>
    private const double Damping = 0.1;

    /// <summary>What keeps one track's network, and its numbers for each node and row, within 200 MB.</summary>
    private const double MostTrackArcs = 5e6, MostTrackCells = 1.2e7;

    private readonly Supply supply;
    private readonly double[] centre;
    private readonly double[] moves;

    /// <summary>By row: the least that chains can ask of it, its limit, the most, and its penalty.</summary>
    private readonly (double Least, double Limit, double Most, double Penalty)[] ranges;
    private double stiffness;

    public RowDual(SearchSpace whole)
    {
        (Chains, supply) = (new LikelyChains(whole), new Supply(whole));
        (Hessian, centre, moves) = (new Hessian(Chains), new double[Size], new double[Size]);
        Settings = new SmoothingSettings(whole.Parameters.NewtonSteps, 31, 4, whole.Parameters.Cooling, IsNewton: true);
        Imbalance = whole.Parameters.Imbalance * Size;
        ranges = new (double, double, double, double)[Size];
        Array.Fill(ranges, (0, 1, 1, double.PositiveInfinity));
        var (least, most) = (new double[whole.Limits.Length], new double[whole.Limits.Length]);
        foreach (var track in whole.Tracks)
        {
            foreach (var term in track.Terms)
            {
                var fitting = ((term.End - term.First - 1) / track.Rules.Nearest) + 1;
                (term.Weight < 0 ? least : most)[term.Row] += term.Weight * fitting;
            }
        }

        foreach (var (row, limit) in whole.Limits.Index())
        {
            ranges[row] = (Math.Min(least[row], limit), limit, Math.Max(most[row], limit), whole.Penalties[row]);
        }
    }

    public LikelyChains Chains { get; }

    public Hessian Hessian { get; }

    public int Size => Chains.Rows.Count;

    public SmoothingSettings Settings { get; }

    public double Imbalance { get; }

    /// <summary>Finer slots need a lower one.</summary>
    public double Warm => 1.0 / Math.Max(200, Size);

    /// <summary>Whether no route is needed, the rows are few enough to factor, and one temperature suits all.</summary>
    public static bool Suits(SearchSpace space) => space.Parameters.Smoothing && !space.Timeline.HasRoutes
        && space.Timeline.Cells <= 100 * space.Parameters.NewtonRows
        && space.Tracks.Sum(ChainNetwork.Size) is > 0 and var arcs && arcs <= space.Parameters.NewtonArcs
        && !Array.Exists(space.Tracks, track => track.Rules.NeedsDoubles)
        && new RowIndex(space).Count is > 0 and var rows && rows <= space.Parameters.NewtonRows
        && Array.TrueForAll(space.Tracks, track => ChainNetwork.Size(track) <= MostTrackArcs
            && (1.0 + track.Rules.Modes) * track.Length * track.Grades.Counts * rows <= MostTrackCells);

    public double[] Start(float[] guess) => Chains.Rows.ByRow(guess);

    public void Centre(SearchSpace space, double[] prices, double temperature, double caution)
    {
        stiffness = caution * LeastStiffness;
        Chains.Centre(space, prices, temperature);
        prices.CopyTo(centre, 0);
    }

    public void Prepare(double[] gradient)
    {
        var diagonal = new double[Size];
        for (var row = 0; row < Size; row++)
        {
            var (least, limit, most, penalty) = ranges[row];
            var (sold, passed) = (Share(centre[row]), Share(centre[row] - penalty));
            diagonal[row] = ((limit - least) * sold * (1 - sold)) + ((most - limit) * passed * (1 - passed))
                + stiffness + (Damping * Math.Abs(gradient[row]));
        }

        Hessian.Find(diagonal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] point, double[] gradient)
    {
        var (value, temperature) = (0.0, Chains.Temperature);
        for (var row = 0; row < point.Length; row++)
        {
            var (price, move) = (point[row], moves[row] = point[row] - centre[row]);
            var (least, limit, most, penalty) = ranges[row];
            var (paid, sold) = Hinge(price);
            var (fined, passed) = Hinge(price - penalty);
            value += (least * price) + ((limit - least) * paid) + ((most - limit) * fined)
                + (stiffness * move * move / temperature / 2);
            gradient[row] = least + ((limit - least) * sold) + ((most - limit) * passed)
                + (stiffness * move / temperature);
        }

        return value + Chains.Profit(moves, gradient);
    }

    public void Precondition(double[] direction)
    {
        Hessian.Factor.Solve(direction);
        Vectors.Scale(direction, Chains.Temperature);
    }

    public double Exact(SearchSpace space, double[] prices)
    {
        var byCell = Chains.Rows.ByCell(space, prices);
        return supply.Plan(byCell) + Chains.BestProfit(space, byCell);
    }

    public ProofNode ToLeaf(SearchSpace space, double[] prices, double precision) =>
        PriceVector.ToLeaf(space, Chains.Rows.ByCell(space, prices), precision);

    private double Share(double price) => Hinge(price).Slope;

    /// <summary>The smoothed maximum of 0 and a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double Slope) Hinge(double price)
    {
        var far = Math.Abs(price) / Chains.Temperature;
        if (far >= 25)
        {
            return price > 0 ? (price, 1) : (0, 0);
        }

        var odds = Math.Exp(-far);
        return (Math.Max(0, price) + (Chains.Temperature * Math.Log(1 + odds)), (price > 0 ? 1 : odds) / (1 + odds));
    }
}
