namespace GeoCape.Core.Rules;

/// <summary>
/// Budgets and requests at their prices, and the cost of changes: a constant, and an amount for each observation that
/// is not fixed. For every feasible schedule these add up to no less than minus its penalties and its cost of changes.
/// </summary>
internal sealed class RowCharges
{
    private readonly Problem problem;
    private readonly Int128[] budgetPrices;
    private readonly Int128[] requestPrices;
    private readonly Int128 changeCost;

    /// <summary>For each resource that has a price: its amounts, and by start the price of one unit.</summary>
    private readonly (long[][] Amounts, Int128[] Prices)[] resources;
    private Int128[] steps = [];

    /// <param name="problem">A mission.</param>
    /// <param name="prices">The budgets' and then the requests'. Missing ones are 0.</param>
    public RowCharges(Problem problem, double[] prices)
    {
        var units = problem.Units;
        (this.problem, changeCost) = (problem, units.Down(problem.Changes?.Cost ?? 0));
        budgetPrices = [.. problem.Budgets.Select((_, row) => units.Signed(prices.ElementAtOrDefault(row)))];
        requestPrices = [.. problem.Requests.Select((request, row) => Int128.Min(
            units.Signed(prices.ElementAtOrDefault(budgetPrices.Length + row)), units.Down(request.Penalty)))];
        resources =
        [
            .. problem.Budgets.Zip(budgetPrices).Where(row => row.Second > 0).GroupBy(row => row.First.Amounts)
                .Select(rows => (rows.Key, ByStart(rows))),
        ];
    }

    /// <summary>The parts of the constant, none further from 0 than <see cref="FixedPoint.Absurd"/>.</summary>
    public IEnumerable<Int128> Constants => problem.Budgets
        .Zip(budgetPrices, (budget, price) => FixedPoint.Product(price, budget.Left, FixedPoint.Absurd))
        .Concat(problem.Requests.Zip(requestPrices, (request, price) => -price * request.Wanted))
        .Append(-changeCost * (problem.Changes?.CountIn(problem.Fixed) ?? 0));

    /// <summary>About how many steps it adds to a bound.</summary>
    public static double Work(Problem problem)
    {
        var resources = problem.Budgets.DistinctBy(budget => budget.Amounts).Count();
        return !problem.IsMission ? 0 : (resources * (double)problem.Slots) + (20.0 * problem.Budgets.Length)
            + problem.Scenes.Index().Sum(scene => scene.Item.Modes.Length * (
                (scene.Item.OpenSlots * (resources + 1) / 4.0)
                + (problem.RequestsOf[scene.Index].Count() * (scene.Item.Quality.Stretches.Length + 20.0))));
    }

    /// <summary>Adds to each of a scene's choices what it earns, less what it pays.</summary>
    public void AddTo(Span<Int128> worth, int scene, ReadOnlySpan<Choice> nodes)
    {
        var most = problem.Units.Dearest;
        for (var at = 0; at < nodes.Length; at++)
        {
            var (slot, mode, _, isFixed) = nodes[at];
            var paid = Int128.Zero;
            foreach (var (amounts, prices) in resources)
            {
                paid += FixedPoint.Product(prices[slot], amounts[scene][mode], most);
            }

            var isKept = changeCost > 0 && problem.Changes!.Holds(new Placement(scene, slot, mode));
            worth[at] += isFixed ? 0 : (isKept ? changeCost : -changeCost) - Int128.Min(paid, most);
        }

        int[] requests = [.. problem.RequestsOf[scene].Where(request => requestPrices[request] > 0)];
        for (var mode = 0; mode < problem.Scenes[scene].Modes.Length && requests.Length > 0; mode++)
        {
            AddRequests(worth, nodes, requests, mode);
        }
    }

    private static int FirstFrom(ReadOnlySpan<Choice> nodes, int slot)
    {
        var (low, high) = (0, nodes.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = nodes[middle].Slot < slot ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Notes where each price starts and stops, so that one pass serves any number of requests.</summary>
    private void AddRequests(Span<Int128> worth, ReadOnlySpan<Choice> nodes, int[] requests, int mode)
    {
        steps = steps.Length > nodes.Length ? steps : new Int128[nodes.Length + 1];
        steps.AsSpan(0, nodes.Length + 1).Clear();
        foreach (var request in requests)
        {
            foreach (var (first, last) in problem.Requests[request].Starts(mode))
            {
                steps[FirstFrom(nodes, first)] += requestPrices[request];
                steps[FirstFrom(nodes, last + 1)] -= requestPrices[request];
            }
        }

        var earned = Int128.Zero;
        for (var at = 0; at < nodes.Length; at++)
        {
            earned += steps[at];
            worth[at] += nodes[at].Mode == mode && !nodes[at].IsFixed ? earned : 0;
        }
    }

    private Int128[] ByStart(IEnumerable<(BudgetRules Budget, Int128 Price)> rows)
    {
        var prices = new Int128[problem.Slots + 1];
        foreach (var (budget, price) in rows)
        {
            prices[Math.Min(budget.First, problem.Slots)] += price;
            prices[Math.Min(budget.Last + 1, problem.Slots)] -= price;
        }

        for (var slot = 1; slot < prices.Length; slot++)
        {
            prices[slot] += prices[slot - 1];
        }

        return prices;
    }
}
