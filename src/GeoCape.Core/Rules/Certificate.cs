namespace GeoCape.Core.Rules;

/// <summary>
/// The bound that slot prices prove. A schedule uses each slot at most once, so its gain is at most the sum of
/// all prices plus, for each scene, the most that the scene can earn alone while paying for its slots.
/// </summary>
/// <remarks>
/// In doubles, and sharing no code with the solvers' kernel: every reported price bound comes from here.
/// </remarks>
internal static class Certificate
{
    /// <summary>The bound before rounding to the gain step. Slots past the end of the prices are free.</summary>
    /// <exception cref="BadInputException">A price is negative or not finite.</exception>
    public static double UnroundedBound(Problem problem, ReadOnlySpan<double> prices)
    {
        var bound = 0.0;
        for (var slot = 0; slot < prices.Length; slot++)
        {
            if (!double.IsFinite(prices[slot]) || prices[slot] < 0)
            {
                throw new BadInputException($"the price of slot {slot} is negative or not finite");
            }

            bound += prices[slot];
        }

        var chain = new BestChain();
        foreach (var scene in problem.Scenes)
        {
            bound += chain.Profit(scene, prices);
        }

        return bound;
    }

    public static double Bound(Problem problem, ReadOnlySpan<double> prices) =>
        problem.Step.RoundDown(UnroundedBound(problem, prices));
}
