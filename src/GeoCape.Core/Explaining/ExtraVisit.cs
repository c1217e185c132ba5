using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>A cheap way to give a scene one more visit, moving only its own observations.</summary>
/// <param name="Chain">All of the scene's observations then, by slot.</param>
/// <param name="Displaced">The other scenes' observations that must go.</param>
/// <param name="OwnChange">What the scene gains by it, which may be negative.</param>
/// <param name="OthersLoss">What the other scenes lose.</param>
/// <param name="LeastCost">What the slot prices prove that every plan with that many visits costs.</param>
internal sealed record ExtraVisit(
    Placement[] Chain, Placement[] Displaced, double OwnChange, double OthersLoss, double LeastCost)
{
    /// <summary>What the whole plan loses. Planning the other scenes anew may cost less.</summary>
    public double Cost => OthersLoss - OwnChange;

    /// <returns>Null where the scene's windows, its limit or fixed observations leave no room.</returns>
    public static ExtraVisit? Find(CheckedPlan plan, SceneAccount account)
    {
        var (problem, index, visits) = (plan.Problem, account.Scene, account.Observations.Length + 1);
        var (occupancy, pins) = (new Occupancy(problem, plan.Schedule), problem.Fixed.ToHashSet());
        var ofScene = plan.Schedule.ToLookup(seen => seen.Scene);
        var worth = plan.Schedule.ToDictionary(seen => seen, seen => new Lazy<double>(
            () => pins.Contains(seen) ? double.PositiveInfinity : LossOf([seen])));

        // Of equally cheap ways, take the one that moves least.
        var nudge = 10 * Tolerance.Rounding * account.Alone;
        var candidates = Candidates.Alone(problem, index);
        var choice = new ChainChoice(candidates, wanted =>
            worth.ContainsKey(wanted) ? 0 : nudge + Rivals(wanted).Sum(rival => worth[rival].Value));
        if (choice.BestWith(visits) is not { } chain)
        {
            return null;
        }

        Placement[] displaced = [.. chain.SelectMany(Rivals).Distinct()];
        var change = Earning.Total(candidates.Scene, chain) - account.Gain;
        return new ExtraVisit(chain, displaced, change, LossOf(displaced), LeastCostOf(plan, candidates, visits));

        IEnumerable<Placement> Rivals(Placement wanted) =>
            occupancy.InTheWayOf(wanted).Where(rival => rival.Scene != index);

        double LossOf(Placement[] gone) => gone.Select(seen => seen.Scene).Distinct().Sum(scene =>
            Earning.Total(problem.Scenes[scene], ofScene[scene])
            - Earning.Total(problem.Scenes[scene], ofScene[scene].Except(gone)));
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
