using System.Numerics;
using GeoCape.Core.Proofs;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Dual;

/// <summary>Turns prices by cell, in a space's units, into what a checker takes.</summary>
internal static class PriceVector
{
    /// <param name="space">The space.</param>
    /// <param name="prices">By cell.</param>
    /// <param name="precision">In gains: how far a slot's price may move to have fewer digits.</param>
    public static ProofNode ToLeaf<T>(SearchSpace space, T[] prices, double precision = 0)
        where T : INumberBase<T>
    {
        var timeline = space.Timeline;
        var (lines, round) = (new double[timeline.Groups][], Rounding(precision));
        for (var group = 0; group < lines.Length; group++)
        {
            lines[group] = new double[timeline.Slots];
            for (var slot = 0; slot < timeline.Slots; slot++)
            {
                lines[group][slot] =
                    round(double.CreateTruncating(prices[(group * timeline.Stride) + slot]) * space.Scale);
            }
        }

        return new ProofNode { Prices = lines, RowPrices = OfRows(space, prices) };
    }

    /// <summary>The prices of the rows that are not slots; null where there are none.</summary>
    public static double[]? OfRows<T>(SearchSpace space, T[] prices)
        where T : INumberBase<T> => space.Timeline.Rows is [] ? null :
    [
        .. space.Timeline.Rows.Select((row, index) => Math.Min(
            row.Penalty, double.CreateTruncating(prices[space.Timeline.SlotCells + index]) * space.Scale / row.Unit)),
    ];

    /// <summary>Prices go into the result, so they are cut to as few decimals as a precision allows.</summary>
    public static Func<double, double> Rounding(double precision)
    {
        var decimals = Math.Max(0, Math.Ceiling(-Math.Log10(precision)));
        var power = Math.Pow(10, decimals);
        return decimals <= 22 ? price => Math.Round(price * power) / power : price => price;
    }
}
