using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>A cheap way to give a scene one more visit, moving only its own observations.</summary>
/// <param name="Chain">All of the scene's observations then, by slot.</param>
/// <param name="Displaced">The other scenes' observations that must go, for their slots or for a budget.</param>
/// <param name="OwnChange">What the scene gains by it, which may be negative.</param>
/// <param name="OthersLoss">What the other scenes lose.</param>
/// <param name="LeastCost">What the slot prices prove that every plan with that many visits costs.</param>
internal sealed record ExtraVisit(
    Placement[] Chain, Placement[] Displaced, double OwnChange, double OthersLoss, double LeastCost)
{
    /// <summary>What it adds to the penalties and the cost of changes, which may be negative.</summary>
    public double MoreLoss { get; private init; }

    /// <summary>The rule of a mission that this way breaks, such as a budget. Another way might keep it.</summary>
    public string? Fault { get; private init; }

    /// <summary>What the whole plan loses. Planning the other scenes anew may cost less.</summary>
    public double Cost => OthersLoss + MoreLoss - OwnChange;

    /// <returns>Null where the scene's windows, its limit or fixed observations leave no room.</returns>
    public static ExtraVisit? Find(CheckedPlan plan, SceneAccount account)
    {
        var (problem, index, visits) = (plan.Problem, account.Scene, account.Observations.Length + 1);
        var (occupancy, pins) = (new Occupancy(problem, plan.Schedule), problem.Fixed.ToHashSet());
        var ofScene = plan.Schedule.ToLookup(seen => seen.Scene);
        var worth = plan.Schedule.ToDictionary(seen => seen, seen => new Lazy<double>(() => pins.Contains(seen)
            ? double.PositiveInfinity
            : LossOf([seen]) + LossChange([.. plan.Schedule.Where(other => other != seen)])));

        // Of equally cheap ways, take the one that moves least.
        var nudge = 10 * Tolerance.Rounding * account.Alone;
        var candidates = Candidates.Alone(problem, index);
        var choice = new ChainChoice(candidates, wanted => MissionCost(plan, wanted)
            + (worth.ContainsKey(wanted) ? 0 : nudge + Rivals(wanted).Sum(rival => worth[rival].Value)));
        if (choice.BestWith(visits) is not { } chain)
        {
            return null;
        }

        HashSet<Placement> changed =
            [.. plan.Schedule.Where(seen => seen.Scene != index).Except(chain.SelectMany(Rivals)), .. chain];
        foreach (var budget in problem.Budgets)
        {
            var excess = changed.Sum(budget.Use) - budget.Limit;
            var cheapest = changed.Where(seen => excess > 0 && seen.Scene != index && budget.Use(seen) > 0)
                .Except(pins).OrderBy(seen => worth[seen].Value / Math.Min(excess, budget.Use(seen))).ToList();
            foreach (var seen in cheapest.TakeWhile(_ => excess > 0))
            {
                changed.Remove(seen);
                excess -= budget.Use(seen);
            }
        }

        if (problem.IsMission && ScheduleRules.FindFault(problem, changed) is { } fault)
        {
            return new ExtraVisit(chain, [], 0, 0, 0) { Fault = fault };
        }

        Placement[] displaced = [.. plan.Schedule.Where(seen => seen.Scene != index && !changed.Contains(seen))];
        var change = Earning.Total(candidates.Scene, chain) - account.Gain;
        var least = problem.IsMission ? 0 : LeastCostOf(plan, candidates, visits);
        return new ExtraVisit(chain, displaced, change, LossOf(displaced), least) { MoreLoss = LossChange(changed) };

        IEnumerable<Placement> Rivals(Placement wanted) =>
            occupancy.InTheWayOf(wanted).Where(rival => rival.Scene != index);

        double LossOf(Placement[] gone) => gone.Select(seen => seen.Scene).Distinct().Sum(scene =>
            Earning.Total(problem.Scenes[scene], ofScene[scene])
            - Earning.Total(problem.Scenes[scene], ofScene[scene].Except(gone)));

        double LossChange(IReadOnlyCollection<Placement> schedule) => problem.Losses.Length == 0
            ? 0
            : ScheduleRules.Loss(problem, schedule) - ScheduleRules.Loss(problem, plan.Schedule);
    }

    /// <summary>Only steers the choice towards what a mission favours; the chain is then costed exactly.</summary>
    private static double MissionCost(CheckedPlan plan, Placement wanted)
    {
        var problem = plan.Problem;
        return (problem.Changes is { } changes ? changes.Cost * (changes.Holds(wanted) ? -1 : 1) : 0)
            + problem.Budgets.Select((budget, at) => budget.Use(wanted) * (MissionPrices.OfBudget(plan, at) ?? 0)).Sum()
            - problem.RequestsOf[wanted.Scene].Select(at => problem.Requests[at])
                .Where(request => request.IsServedBy(wanted)).Sum(request => request.Penalty);
    }

    /// <summary>The certificate, with this scene held to so many visits, bounds every plan that has them.</summary>
    private static double LeastCostOf(CheckedPlan plan, Candidates candidates, int visits)
    {
        var (problem, prices, id) = (plan.Problem, plan.Prices?.ToArray() ?? [], candidates.Scene.Id);
        var chain = new ChainChoice(candidates, PriceOf).BestWith(visits)!;
        var profit = ProfitOf(chain);

        // The others' part can take long, and proves nothing unless this scene gives up more than the plan's gap.
        if (Certificate.Work(problem) > Certificate.QuickWork
            && ProfitOf(new ChainChoice(candidates, PriceOf).Best()) - profit <= plan.Result.Bound - plan.Gain)
        {
            return 0;
        }

        var others = new Problem(plan.Instance with
        {
            Scenes = [.. plan.Instance.Scenes.Select(scene => scene.Id == id ? scene with { Windows = [] } : scene)],
            Fixed = [.. plan.Instance.Fixed.Where(pin => pin.Scene != id)],
        });
        var bound = Certificate.UnroundedBound(others, [prices], []);

        // Large prices cancel, and leave their rounding errors behind.
        return Math.Max(0, plan.Gain - bound - profit - (Tolerance.Rounding * bound));

        double ProfitOf(Placement[] own) => Earning.Total(candidates.Scene, own) - own.Sum(PriceOf);

        double PriceOf(Placement seen) => prices.Take(seen.Slot..problem.End(seen)).Sum();
    }
}
