using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>What a mission holds against giving one scene other observations, while the rest of a plan stays.</summary>
/// <param name="Budgets">Those that it would overspend.</param>
/// <param name="Requests">Those that would miss more visits.</param>
/// <param name="Penalties">What that would add to the penalties; below 0 where other requests gain more.</param>
/// <param name="Changes">What it would add to the cost of changes.</param>
internal sealed record Restraints(BudgetRules[] Budgets, RequestRules[] Requests, double Penalties, double Changes)
{
    public static Restraints None { get; } = new([], [], 0, 0);

    public double Cost => Penalties + Changes;

    /// <param name="plan">The plan as it is.</param>
    /// <param name="used">What it uses, by budget.</param>
    /// <param name="scene">By index.</param>
    /// <param name="before">The scene's observations in the plan.</param>
    /// <param name="after">Those that it would have.</param>
    public static Restraints Of(CheckedPlan plan, long[] used, int scene, Placement[] before, Placement[] after)
    {
        var problem = plan.Problem;
        var requests = problem.RequestsOf[scene].Select(index => problem.Requests[index])
            .Select(request => (Request: request, More: Missing(request, after) - Missing(request, before)))
            .ToList();
        return new Restraints(
            [.. problem.Budgets.Where((budget, index) =>
                used[index] + after.Sum(budget.Use) - before.Sum(budget.Use) > budget.Limit)],
            [.. requests.Where(one => one.More > 0 && one.Request.Penalty > 0).Select(one => one.Request)],
            requests.Sum(one => one.More * one.Request.Penalty),
            problem.Changes is { } changes ? changes.Cost * (changes.CountIn(after) - changes.CountIn(before)) : 0);

        static int Missing(RequestRules request, Placement[] own) =>
            Math.Max(0, request.Visits - own.Count(request.IsServedBy));
    }
}
