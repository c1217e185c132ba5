using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>A budget in indexed form.</summary>
/// <param name="Resource">Its name.</param>
/// <param name="First">The first start that counts.</param>
/// <param name="Last">The last; <see cref="Limits.Slots"/> less 1 for the end of the day.</param>
/// <param name="Limit">Fixed observations count against it.</param>
/// <param name="Amounts">What an observation uses, by scene and mode. Budgets of one resource share it.</param>
internal sealed record BudgetRules(string Resource, int First, int Last, long Limit, long[][] Amounts)
{
    /// <summary>The limit less what fixed observations use.</summary>
    public long Left { get; private init; }

    public static BudgetRules[] Of(Instance instance, Placement[] pins)
    {
        var amounts = instance.Budgets.Select(budget => budget.Resource).Distinct().ToDictionary(
            resource => resource, resource => instance.Scenes.Select(scene => AmountsOf(scene, resource)).ToArray());
        BudgetRules[] budgets =
        [
            .. instance.Budgets.Select(budget => new BudgetRules(
                budget.Resource, budget.First, budget.Last ?? Limits.Slots - 1, budget.Limit,
                amounts[budget.Resource])),
        ];
        return [.. budgets.Zip(Used(budgets, pins), (budget, used) => budget with { Left = budget.Limit - used })];
    }

    /// <summary>By budget: what some observations use. It takes one pass for each resource.</summary>
    public static long[] Used(BudgetRules[] budgets, IReadOnlyCollection<Placement> schedule)
    {
        var used = new long[budgets.Length];
        foreach (var ofResource in budgets.Index().GroupBy(budget => budget.Item.Amounts))
        {
            var before = new long[schedule.Select(seen => seen.Slot + 1).DefaultIfEmpty().Max() + 1];
            foreach (var seen in schedule)
            {
                before[seen.Slot + 1] += ofResource.Key[seen.Scene][seen.Mode];
            }

            for (var slot = 1; slot < before.Length; slot++)
            {
                before[slot] += before[slot - 1];
            }

            foreach (var (index, budget) in ofResource)
            {
                used[index] = before[Math.Min(budget.Last + 1, before.Length - 1)]
                    - before[Math.Min(budget.First, before.Length - 1)];
            }
        }

        return used;
    }

    /// <summary>0 outside its stretch.</summary>
    public long Use(Placement observation) =>
        observation.Slot >= First && observation.Slot <= Last ? Amounts[observation.Scene][observation.Mode] : 0;

    /// <summary>"the budget of 'data'", with its slots unless it holds all day.</summary>
    public string Name => $"the budget of {TerminalText.Quote(Resource)}"
        + (Last < Limits.Slots - 1 ? $" for slots {First} to {Last}" : First > 0 ? $" from slot {First} on" : "");

    private static long[] AmountsOf(Scene scene, string resource) =>
    [
        .. scene.Modes.Select(mode => mode.Uses).DefaultIfEmpty()
            .Select(uses => (uses ?? scene.Uses)?.GetValueOrDefault(resource) ?? 0),
    ];
}
