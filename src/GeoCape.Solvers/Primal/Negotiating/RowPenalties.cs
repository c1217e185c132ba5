using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>
/// The augmented Lagrangian of the rows that are not slots. One chain may weigh many times in such a row, so its
/// penalty is not linear in the starts. A track is planned against a tangent, and keeps the new chain only if the
/// true penalty agrees that it is better.
/// </summary>
/// <param name="space">The space.</param>
/// <param name="prices">The negotiation's, by cell, which it moves.</param>
/// <param name="random">Chooses the tangents.</param>
internal sealed class RowPenalties(SearchSpace space, float[] prices, Random random)
{
    /// <summary>A row that stays overspent for so many passes is far from its price, and gets there faster.</summary>
    private const int Patience = 10;

    private readonly int[] overspent = new int[space.Limits.Length];

    public RowUse Use { get; } = new(space);

    public double Penalty { get; set; }

    /// <summary>Sets the costs of a track's rows, about an observation to either side of their present use.</summary>
    public void SetCosts(Track track, float[] costs)
    {
        foreach (var row in track.Rows)
        {
            var excess = Use.Excess(row) + (3 * (random.NextDouble() - 0.5));
            costs[space.Timeline.SlotCells + row] = (float)Multiplier(row, excess, Penalty);
        }
    }

    /// <summary>What a track's rows take off the augmented Lagrangian at their present use.</summary>
    public double Cost(Track track)
    {
        var cost = 0.0;
        foreach (var row in track.Rows)
        {
            var multiplier = Multiplier(row, Use.Excess(row), Penalty);
            var move = multiplier - prices[space.Timeline.SlotCells + row];
            cost += (multiplier * Use.Excess(row)) - (move * move / (2 * Penalty));
        }

        return cost;
    }

    /// <summary>Whether a track has a row that it alone can mend, and whose price may still rise.</summary>
    public bool IsWanting(Track track)
    {
        foreach (var row in track.Rows)
        {
            if (Use.Fine(row) > 0 && prices[space.Timeline.SlotCells + row] < 0.999 * space.Penalties[row])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Lets the prices follow the use.</summary>
    /// <returns>About how many observations are beyond the limits that may not be passed.</returns>
    public int MovePrices(double rate)
    {
        var conflicts = 0;
        for (var row = 0; row < overspent.Length; row++)
        {
            var excess = Use.Excess(row);
            overspent[row] = excess > 0 ? overspent[row] + 1 : 0;
            var haste = Math.Pow(1.2, Math.Clamp(overspent[row] - Patience, 0, 100));
            prices[space.Timeline.SlotCells + row] = (float)Multiplier(row, excess, rate * haste * Penalty);
            conflicts += excess > 0 && Use.IsHard(row) ? (int)Math.Min(1000, Math.Ceiling(excess)) : 0;
        }

        return conflicts;
    }

    private double Multiplier(int row, double excess, double penalty) => Math.Clamp(
        prices[space.Timeline.SlotCells + row] + (penalty * excess),
        0,
        Math.Min(space.Penalties[row], space.Overwhelming));
}
