using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Replanning;

/// <summary>What is left of a previous plan under a new forecast: the schedule that a replan starts from.</summary>
internal static class Salvage
{
    /// <summary>
    /// The fixed observations, and those of the previous plan that still fit around them and gain something.
    /// Where they pass a scene's most visits it keeps the best of them, and where they pass a budget the first.
    /// </summary>
    public static Placement[] Of(Problem problem, IEnumerable<Placement> previous)
    {
        var kept = problem.Fixed.ToList();
        var occupancy = new Occupancy(problem, kept);
        var slotsOf = problem.Scenes.Select(scene => new SortedSet<int>(scene.Fixed.Select(pin => pin.Slot))).ToArray();
        var left = Array.ConvertAll(problem.Budgets, budget => budget.Left);
        foreach (var seen in previous.OrderBy(seen => seen.Slot))
        {
            var scene = problem.Scenes[seen.Scene];
            var tooNear = scene.Gain.MinSeparation - 1;
            if (scene.Fits(seen.Slot, seen.Mode)
                && !occupancy.InTheWayOf(seen).Any()
                && slotsOf[seen.Scene].GetViewBetween(seen.Slot - tooNear, seen.Slot + tooNear).Count == 0
                && problem.Budgets.Index().All(budget => budget.Item.Use(seen) <= left[budget.Index]))
            {
                kept.Add(seen);
                occupancy.Add(seen);
                slotsOf[seen.Scene].Add(seen.Slot);
                foreach (var (index, budget) in problem.Budgets.Index())
                {
                    left[index] -= budget.Use(seen);
                }
            }
        }

        return ScheduleRules.WithoutIsolated(problem, kept.GroupBy(seen => seen.Scene).SelectMany(WithinLimit));

        IEnumerable<Placement> WithinLimit(IGrouping<int, Placement> chain) =>
            chain.Count() > problem.Scenes[chain.Key].MaxVisits
                ? new ChainChoice(Candidates.Among(problem, chain.Key, chain)).Best()
                : chain;
    }
}
