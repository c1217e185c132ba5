using System.Diagnostics.CodeAnalysis;

namespace GeoCape.Core.Rules;

/// <summary>
/// The bound that prices prove: a Lagrangian relaxation. A schedule uses no slot or budget beyond its supply, so its
/// gain is at most all that these can be paid plus, for each scene, the most that it can earn alone while paying.
/// </summary>
/// <remarks>In exact integers, and sharing no code with the solvers' kernel.</remarks>
internal static class Certificate
{
    /// <summary>So many steps take about a tenth of a second.</summary>
    public const double QuickWork = 1e7;

    /// <summary>The bound of a price for each slot, rounded down to the gain step.</summary>
    public static double Bound(Problem problem, double[] prices, CancellationToken cancellation = default) =>
        problem.Step.RoundDown(UnroundedBound(problem, [prices], [], null, cancellation));

    /// <summary>The bound on the schedules that agree with some decisions.</summary>
    /// <param name="problem">The instance.</param>
    /// <param name="prices">
    /// By slot: one row for all instruments, a row for each, or a row for each setup group. Slots past a row's end
    /// are free.
    /// </param>
    /// <param name="decisions">Within the instance's scenes, modes and slots.</param>
    /// <param name="tours">Each sells the observations once more, at prices of its own.</param>
    /// <param name="cancellation">Ends the check.</param>
    /// <param name="rowPrices">The budgets' and then the requests'. Missing ones are 0.</param>
    /// <returns>No less than <see cref="Floor"/>, which it is where the decisions leave no schedule.</returns>
    /// <exception cref="BadInputException">The prices are not valid for the instance.</exception>
    [SuppressMessage("Design", "CA1068", Justification = "Most callers pass a token and no prices of rows.")]
    public static double UnroundedBound(
        Problem problem, double[][] prices, IReadOnlyList<Decision> decisions, Tour[]? tours = null,
        CancellationToken cancellation = default, double[]? rowPrices = null)
    {
        Validate(problem, prices, tours, rowPrices);
        if (Overspend(problem, decisions))
        {
            return Floor(problem);
        }

        var parts = new List<Int128>();
        var (totals, tails) = SellSlots(problem, ForEachInstrument(problem, prices), parts, cancellation);
        var tolls = tours is [_, ..] ? Tolls(problem, tours, parts, cancellation) : null;
        var charges = problem.IsMission ? new RowCharges(problem, rowPrices ?? []) : null;
        parts.AddRange(charges?.Constants ?? []);
        var chain = new BestChain(problem, decisions, charges, cancellation);
        for (var scene = 0; scene < problem.Scenes.Length; scene++)
        {
            parts.Add(chain.Profit(scene, totals, tails, tolls?[scene]));
            if (parts[^1] == FixedPoint.None)
            {
                return Floor(problem);
            }
        }

        // Only absurd prices get this far from 0. Raising a sum is safe, and so is the bound that needs no prices.
        var bound = Int128.Zero;
        foreach (var part in parts)
        {
            if (part >= FixedPoint.Absurd || (bound = Int128.Max(bound + part, -FixedPoint.Absurd)) > FixedPoint.Absurd)
            {
                return problem.Worth.Bound;
            }
        }

        return Math.Max(Floor(problem), problem.Units.ToBound(bound));
    }

    /// <summary>The lowest bound that is ever given. Only on a mission can a schedule gain less than 0.</summary>
    public static double Floor(Problem problem) => problem.IsMission ? double.NegativeInfinity : 0;

    /// <summary>A single row stands for every instrument.</summary>
    public static double[][] ForEachInstrument(Problem problem, double[][] prices) =>
        prices is [var only] ? [.. Enumerable.Repeat(only, problem.InstrumentCount)] : prices;

    /// <summary>About how many steps a bound takes.</summary>
    public static double Work(Problem problem, int rows = 1) => problem.ChainWork + (rows <= problem.InstrumentCount
        ? (double)problem.InstrumentCount * problem.Slots
        : Enumerable.Range(0, problem.InstrumentCount).Sum(one => Math.Pow(problem.Setups.GroupsOf(one).Count, 2))
            * (problem.Slots + problem.Setups.Longest));

    /// <exception cref="BadInputException">A price is negative or not finite, or the rows do not fit.</exception>
    public static void Validate(Problem problem, double[][] prices, Tour[]? tours = null, double[]? rowPrices = null)
    {
        if (tours?.Length > (problem.InstrumentCount > 1 ? 0 : Tour.MostTours))
        {
            throw new BadInputException(problem.InstrumentCount > 1
                ? "it has tours, which are for one instrument only"
                : $"it has more tours than the limit of {Tour.MostTours}");
        }

        Array.ForEach(tours ?? [], tour => tour.Validate(problem));
        if (prices.Length != 1 && prices.Length != problem.InstrumentCount
            && prices.Length != problem.Setups.GroupCount)
        {
            throw new BadInputException($"it has {prices.Length} rows of prices for {problem.Setups.GroupCount} groups"
                + (problem.InstrumentCount > 1 ? $" on {problem.InstrumentCount} instruments" : ""));
        }

        if (rowPrices?.Length > problem.Budgets.Length + problem.Requests.Length)
        {
            throw new BadInputException("it prices more budgets and requests than the instance has");
        }

        if (Array.Exists(rowPrices ?? [], price => !double.IsFinite(price) || price < 0))
        {
            throw new BadInputException("the price of a budget or a request is negative or not finite");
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

    /// <summary>Whether the observations that are taken use more of some budget than is left of it.</summary>
    private static bool Overspend(Problem problem, IReadOnlyList<Decision> decisions)
    {
        if (problem.Budgets.Length == 0)
        {
            return false;
        }

        var taken = decisions.Where(decision => decision is { IsTaken: true, Span: 0 })
            .Select(decision => decision.Observation).Where(seen => seen.Slot < problem.Slots).Union(problem.Fixed);
        return problem.Budgets.Zip(ScheduleRules.Used(problem, [.. taken])).Any(row => row.Second > row.First.Limit);
    }

    /// <summary>Adds what each instrument can be paid to the parts of the bound.</summary>
    /// <returns>By group: the running totals of the prices that it pays, and the tail that it pays for.</returns>
    private static (Int128[][] Totals, int[] Tails) SellSlots(
        Problem problem, double[][] prices, List<Int128> parts, CancellationToken cancellation)
    {
        var setups = problem.Setups;
        var isByGroup = prices.Length == setups.GroupCount;
        var tails = isByGroup ? problem.Tails : new int[setups.GroupCount];
        var (totals, day) = (new Int128[setups.GroupCount][], problem.Slots + tails.Max());
        for (var instrument = 0; instrument < problem.InstrumentCount; instrument++)
        {
            var (first, count) = setups.GroupsOf(instrument);
            var rows = isByGroup ? prices[first..(first + count)] : [prices[instrument]];
            var slots = rows is [var only] ? Math.Max(day, only.Length) : day;
            var own = Array.ConvertAll(rows, row => problem.Units.Totals(ForSale(problem, instrument, row), slots));
            parts.Add(own is [var sum] ? sum[^1] : BestRoute.Earnings(problem, first, own, cancellation));
            for (var group = 0; group < count; group++)
            {
                totals[first + group] = own[isByGroup ? group : 0];
            }
        }

        return (totals, tails);
    }

    /// <summary>By scene, mode and start: the sum of the tours' prices. What they earn is added to the parts.</summary>
    private static Int128[][][] Tolls(Problem problem, Tour[] tours, List<Int128> parts, CancellationToken cancellation)
    {
        var sums = new Int128[tours[0].Prices.Length][];
        foreach (var tour in tours)
        {
            var rows = Array.ConvertAll(tour.Prices, row => Array.ConvertAll(row, problem.Units.Signed));
            parts.Add(BestTour.Earnings(problem, tour.Stretches, ByScene(rows), cancellation));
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
    private static double[] ForSale(Problem problem, int instrument, double[] prices)
    {
        double[] rest = problem.Fixed.Length > 0 ? [.. prices] : prices;
        foreach (var pin in problem.Fixed.Where(pin => problem.InstrumentOf(pin) == instrument))
        {
            rest.AsSpan(Math.Min(pin.Slot, rest.Length)..Math.Min(problem.End(pin), rest.Length)).Clear();
        }

        return rest;
    }
}
