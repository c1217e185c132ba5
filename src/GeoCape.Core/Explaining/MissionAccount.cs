using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using GeoCape.Core.Requests;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>How much of a budget a plan uses.</summary>
/// <param name="Rules">The budget.</param>
/// <param name="Used">Counted from the schedule.</param>
/// <param name="Price">About what one more unit is worth; null where the result has no price for it.</param>
internal sealed record BudgetAccount(BudgetRules Rules, long Used, double? Price)
{
    public string Worth => Price is { } price ? $"about {Rounding.Brief(price)}" : "not known";
}

/// <summary>How a request fares in a plan.</summary>
/// <param name="Rules">The request.</param>
/// <param name="Missing">The visits that the schedule lacks.</param>
/// <param name="Outcome">What it cost, and why it is missed if it is.</param>
internal sealed record RequestAccount(RequestRules Rules, int Missing, string Outcome)
{
    public string Visits => $"{Rules.Visits - Missing:N0} of {Rules.Visits:N0}";

    public string State => Missing == 0 ? "met" : Rules.IsRequired ? "missed, required" : "missed";
}

/// <summary>A plan's budgets, requests and changes, which reports and <c>explain</c> put in the same words.</summary>
internal sealed class MissionAccount
{
    public const string Estimates = "A figure after “about” is an estimate from the result's prices. "
        + "For the exact one, solve again with that budget or request changed.";

    private readonly CheckedPlan plan;

    public MissionAccount(CheckedPlan plan)
    {
        this.plan = plan;
        var (problem, from) = (plan.Problem, plan.Instance.Changes?.From);
        Budgets = [.. ScheduleRules.Used(problem, plan.Schedule).Select((used, index) =>
            new BudgetAccount(problem.Budgets[index], used, MissionPrices.OfBudget(plan, index)))];

        // A result that fails its check is not taken for optimal.
        var believed = plan.Check.IsValid ? plan.Result : plan.Result with { Bound = double.PositiveInfinity };
        var missed = MissedRequests.Of(problem, believed).ToDictionary(miss => miss.Request);
        Requests = [.. problem.Requests.Select((one, index) => Account(one, index, missed.GetValueOrDefault(one)))];
        Added = [.. plan.Schedule.Where(seen => problem.Changes?.Holds(seen) == false).Select(problem.ToObservation)];
        var kept = plan.Schedule.ToHashSet();
        Dropped = [.. (from ?? []).Where(old => problem.ToPlacement(old) is not { } seen || !kept.Contains(seen))];
    }

    public BudgetAccount[] Budgets { get; }

    public RequestAccount[] Requests { get; }

    public Observation[] Added { get; }

    public Observation[] Dropped { get; }

    public double Penalties => Requests.Sum(request => request.Missing * request.Rules.Penalty);

    public double ChangeCost => (plan.Problem.Changes?.Cost ?? 0) * (Added.Length + Dropped.Length);

    /// <summary>How the gain comes about; null where nothing is taken off it.</summary>
    public string? Balance => Penalties + ChangeCost == 0 ? null : string.Join(", less ", new[]
    {
        $"{Amount(ScheduleRules.Earnings(plan.Problem, plan.Schedule).Sum(one => one.Gain))} earned",
        Penalties > 0 ? $"{Amount(Penalties)} in penalties" : null,
        ChangeCost > 0 ? $"{Amount(ChangeCost)} for changes" : null,
    }.OfType<string>());

    public string ChangeSummary => $"{Added.Length:N0} added and {Dropped.Length:N0} dropped, "
        + $"at {Amount(plan.Problem.Changes?.Cost ?? 0)} each";

    /// <summary>The slots in which a budget or a request holds.</summary>
    public string When(int first, int last) => last < Limits.Slots - 1
        ? $"{Slot(plan.Instance, first)} to {Slot(plan.Instance, last)}"
        : first > 0 ? $"from {Slot(plan.Instance, first)}" : "all day";

    private RequestAccount Account(RequestRules request, int index, MissedRequest? miss) => new(
        request,
        miss?.Missing ?? 0,
        miss is not null ? $"a penalty of {Amount(miss.Missing * request.Penalty)}: {miss.Reason}"
        : request.Wanted == 0 ? "fixed observations serve it"
        : MissionPrices.OfRequest(plan, index) is { } price
            ? $"it cost the plan about {Rounding.Brief(price * request.Wanted)}"
        : "what it cost is not known");
}
