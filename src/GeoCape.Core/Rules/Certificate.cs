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

    private static readonly Int128 Absurd = Int128.One << 125;

    /// <summary>The bound of a price for each slot, rounded down to the gain step.</summary>
    public static double Bound(Problem problem, double[] prices, CancellationToken cancellation = default) =>
        problem.Step.RoundDown(UnroundedBound(problem, [prices], [], null, cancellation));

    /// <summary>The bound on the schedules that agree with some decisions.</summary>
    /// <param name="problem">The instance.</param>
    /// <param name="prices">
    /// One row of prices by slot, or a row for each setup group. Slots past a row's end are free.
    /// </param>
    /// <param name="decisions">Within the instance's scenes, modes and slots.</param>
    /// <param name="cancellation">Ends the check.</param>
    /// <param name="tours">Each sells the observations once more, at prices of its own.</param>
    /// <exception cref="BadInputException">A price is negative or not finite, or the rows do not fit the
    /// groups.</exception>
    public static double UnroundedBound(
        Problem problem, double[][] prices, IReadOnlyList<Decision> decisions, Tour[]? tours = null,
        CancellationToken cancellation = default)
    {
        Validate(problem, prices, tours);
        var tails = prices.Length > 1 || problem.Setups.GroupCount == 1 ? problem.Tails : [0];
        var slots = Math.Max(problem.Slots + tails.Max(), prices.Length > 1 ? 0 : prices[0].Length);
        var totals = Array.ConvertAll(prices, row => problem.Units.Totals(WithoutFixed(problem, row), slots));
        var bound = prices.Length > 1 ? BestRoute.Earnings(problem, totals, cancellation) : totals[0][^1];
        var tolls = tours is [_, ..] ? Tolls(problem, tours, ref bound, cancellation) : null;
        var chain = new BestChain(problem, decisions, cancellation);
        for (var scene = 0; scene < problem.Scenes.Length; scene++)
        {
            var row = prices.Length > 1 ? problem.Scenes[scene].Group : 0;
            var profit = chain.Profit(scene, totals[row], tails[row], tolls?[scene]);

            if (profit == FixedPoint.None)
            {
                return 0;
            }

            // Only absurd prices get this far from 0. Raising a sum is safe, and so is the bound that needs no prices.
            if ((bound = Int128.Max(bound + profit, -Absurd)) > Absurd)
            {
                return problem.Worth.Bound;
            }
        }

        return problem.Units.ToBound(bound);
    }

    /// <summary>About how many steps a bound takes.</summary>
    public static double Work(Problem problem, int rows = 1) =>
        problem.ChainWork + ((double)rows * rows * (problem.Slots + (rows > 1 ? problem.Setups.Longest : 0)));

    /// <exception cref="BadInputException">A price is negative or not finite, or the rows do not fit the
    /// groups.</exception>
    public static void Validate(Problem problem, double[][] prices, Tour[]? tours = null)
    {
        if (tours?.Length > Tour.MostTours)
        {
            throw new BadInputException($"it has more tours than the limit of {Tour.MostTours}");
        }

        Array.ForEach(tours ?? [], tour => tour.Validate(problem));
        if (prices.Length != 1 && prices.Length != problem.Setups.GroupCount)
        {
            throw new BadInputException(
                $"it has {prices.Length} rows of prices for {problem.Setups.GroupCount} groups");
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

    /// <summary>By scene, mode and start: the sum of the tours' prices. What they earn is added to the bound.</summary>
    private static Int128[][][] Tolls(Problem problem, Tour[] tours, ref Int128 bound, CancellationToken cancellation)
    {
        var sums = new Int128[tours[0].Prices.Length][];
        foreach (var tour in tours)
        {
            var rows = Array.ConvertAll(tour.Prices, row => Array.ConvertAll(row, problem.Units.Signed));
            bound += BestTour.Earnings(problem, tour.Stretches, ByScene(rows), cancellation);
            foreach (var (index, row) in rows.Index())
            {
                Array.Resize(ref sums[index], Math.Max(row.Length, sums[index]?.Length ?? 0));
                for (var slot = 0; slot < row.Length; slot++)
                {
                    sums[index][slot] += row[slot];
                }
            }
        }

        return ByScene(sums);

        Int128[][][] ByScene(Int128[][] rows)
        {
            var next = 0;
            return Array.ConvertAll(problem.Scenes, scene => rows[next..(next += scene.Modes.Length)]);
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
