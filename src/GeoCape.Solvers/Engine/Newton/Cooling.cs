using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Newton;

/// <summary>
/// Follows a space's soft prices towards a temperature of 0, where they are the best prices. Both they and their soft
/// bound move almost in a straight line, so two temperatures tell where they will end.
/// </summary>
internal sealed class Cooling
{
    private const double Factor = 0.4;
    private const double Coldest = 1e-8;

    private readonly SoftPrices soft;
    private readonly SearchSpace space;
    private double[]? warmer;

    public Cooling(SoftPrices soft, SearchSpace space, Settled start)
    {
        (this.soft, this.space, Latest) = (soft, space, start);
        Try(start.Prices);
    }

    public Settled Latest { get; private set; }

    /// <summary>By cell: the prices with the lowest true bound so far.</summary>
    public double[] Best { get; private set; } = [];

    /// <summary>That bound, but for rounding.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>About what the best prices' bound is at least.</summary>
    public double Floor { get; private set; } = double.NegativeInfinity;

    /// <summary>A guess at that bound. The floor closes in faster, so it counts more.</summary>
    public double Estimate => double.IsFinite(Floor) ? Math.Min(Bound, ((3 * Floor) + Bound) / 4) : Bound;

    /// <summary>Whether rounding would drown the next step.</summary>
    public bool IsCold => Latest.Temperature < Coldest;

    /// <param name="enough">A soft bound below this ends it.</param>
    /// <param name="isOver">So does this.</param>
    public void Advance(double enough, Func<bool> isOver)
    {
        var last = Latest;
        Latest = soft.Settle(space, Beyond(Factor), last.Temperature * Factor, enough, isOver);
        (warmer, Floor) = (last.Prices, Latest.Bound - ((last.Bound - Latest.Bound) * Factor / (1 - Factor)));
        Try(Latest.Prices);
        Try(Beyond(Factor / (1 - Factor)));
    }

    /// <summary>The latest prices, moved on by a share of their last move.</summary>
    private double[] Beyond(double share)
    {
        double[] prices = [.. Latest.Prices];
        Vectors.Add(prices, share, Latest.Prices);
        Vectors.Add(prices, -share, warmer ?? Latest.Prices);
        return prices;
    }

    private void Try(double[] byRow)
    {
        var prices = soft.Chains.Rows.ByCell(byRow);
        if (space.ToGain(prices.Sum() + soft.Chains.BestProfit(space, prices)) is var bound && bound < Bound)
        {
            (Best, Bound) = (prices, bound);
        }
    }
}
