namespace GeoCape.Core.Rules;

/// <summary>
/// The bound that prices prove. A schedule uses each slot at most once, so its gain is at most all that the instrument
/// can be paid plus, for each scene, the most that the scene can earn alone while paying for its slots.
/// </summary>
/// <remarks>In exact integers, and sharing no code with the solvers' kernel.</remarks>
internal static class Certificate
{
    /// <summary>So many steps take about a tenth of a second.</summary>
    public const double QuickWork = 1e7;

    /// <summary>The bound of a price for each slot, rounded down to the gain step.</summary>
    public static double Bound(Problem problem, double[] prices, CancellationToken cancellation = default) =>
        problem.Step.RoundDown(UnroundedBound(problem, [prices], [], cancellation));

    /// <summary>The bound on the schedules that agree with some decisions.</summary>
    /// <param name="problem">The instance.</param>
    /// <param name="prices">One row of prices by slot, or a row for each setup group. Slots past a row's end are free.</param>
    /// <param name="decisions">Within the instance's scenes, modes and slots.</param>
    /// <param name="cancellation">Ends the check.</param>
    /// <exception cref="BadInputException">A price is negative or not finite, or the rows do not fit the groups.</exception>
    public static double UnroundedBound(
        Problem problem, double[][] prices, IReadOnlyList<Decision> decisions, CancellationToken cancellation = default)
    {
        Validate(problem, prices);
        var tails = prices.Length > 1 || problem.Setups.GroupCount == 1 ? problem.Tails : [0];
        var slots = Math.Max(problem.Slots + tails.Max(), prices.Length > 1 ? 0 : prices[0].Length);
        var totals = Array.ConvertAll(prices, row => problem.Units.Totals(WithoutFixed(problem, row), slots));
        var bound = prices.Length > 1 ? BestRoute.Earnings(problem, totals, cancellation) : totals[0][^1];
        var chain = new BestChain(problem, decisions, cancellation);
        for (var scene = 0; scene < problem.Scenes.Length; scene++)
        {
            var row = prices.Length > 1 ? problem.Scenes[scene].Group : 0;
            var profit = chain.Profit(scene, totals[row], tails[row]);

            // All the scenes together cannot make up for this much.
            if (profit == FixedPoint.None || (bound += profit) < -(Int128.One << 124))
            {
                return 0;
            }
        }

        return problem.Units.ToBound(bound);
    }

    /// <summary>About how many steps a bound takes.</summary>
    public static double Work(Problem problem, int rows = 1) =>
        problem.ChainWork + ((double)rows * rows * (problem.Slots + (rows > 1 ? problem.Setups.Longest : 0)));

    /// <exception cref="BadInputException">A price is negative or not finite, or the rows do not fit the groups.</exception>
    public static void Validate(Problem problem, double[][] prices)
    {
        if (prices.Length != 1 && prices.Length != problem.Setups.GroupCount)
        {
            throw new BadInputException($"it has {prices.Length} rows of prices for {problem.Setups.GroupCount} groups");
        }

        foreach (var row in prices)
        {
            if (Array.FindIndex(row, price => !double.IsFinite(price) || price < 0) is >= 0 and var slot)
            {
                throw new BadInputException($"the price of slot {slot} is negative or not finite");
            }

            if (!double.IsFinite(row.Sum()))
            {
                throw new BadInputException("the prices are too large to add up");
            }
        }
    }

    /// <summary>The slots of fixed observations are not for sale.</summary>
    private static double[] WithoutFixed(Problem problem, double[] prices)
    {
        double[] rest = problem.Fixed.Length > 0 ? [.. prices] : prices;
        foreach (var pin in problem.Fixed)
        {
            rest.AsSpan(Math.Min(pin.Slot, rest.Length)..Math.Min(problem.End(pin), rest.Length)).Clear();
        }

        return rest;
    }
}
