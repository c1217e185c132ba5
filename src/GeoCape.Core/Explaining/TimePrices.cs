using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>What the instrument's time is worth. A fixed observation's slots have no price.</summary>
/// <remarks>
/// A result's slot prices leave setups out, and can be 0 where setups fill the day. So with setups the prices come from
/// the plan: an observation's is what its scene would lose without it.
/// </remarks>
internal sealed class TimePrices
{
    private readonly Problem problem;
    private readonly HashSet<Placement> pins;
    private readonly double[] bySlot;
    private readonly Dictionary<Placement, double> byObservation = [];

    public TimePrices(CheckedPlan plan)
    {
        (problem, pins, bySlot) = (plan.Problem, [.. plan.Problem.Fixed], new double[plan.Problem.Slots]);
        AreKnown = AreFromPlan || plan.Prices is not null;
        if (AreFromPlan)
        {
            TakeFromPlan(plan.Schedule);
        }
        else
        {
            plan.Prices?.Take(bySlot.Length).ToArray().CopyTo(bySlot, 0);
        }

        Array.ForEach(problem.Fixed, pin => bySlot.AsSpan(pin.Slot..problem.End(pin)).Clear());
    }

    public bool AreFromPlan => problem.Setups.Longest > 0;

    public bool AreKnown { get; }

    /// <summary>With setups, an observation's price is spread over its slots and the setup before it.</summary>
    public double At(int slot) => slot < bySlot.Length ? bySlot[slot] : 0;

    /// <summary>The price at which an observation lost its place to one in the plan.</summary>
    public double? Between(Placement wanted, Placement rival) => !AreKnown || pins.Contains(rival) ? null
        : AreFromPlan ? byObservation[rival]
        : bySlot[wanted.Slot..problem.End(wanted)].Sum();

    private void TakeFromPlan(Placement[] schedule)
    {
        foreach (var chain in schedule.GroupBy(seen => seen.Scene))
        {
            var scene = problem.Scenes[chain.Key];
            Earning[] earnings = [.. Earning.Of(scene, chain)];
            foreach (var (index, earning) in earnings.Index())
            {
                // Its neighbours may pair across the hole, and a later visit takes its place in the quota.
                var hasNext = index + 1 < earnings.Length;
                var bridge = index > 0 && hasNext ? scene.PairGain(earnings[index - 1].At, earnings[index + 1].At) : 0;
                var pairs = earning.Pair + (hasNext ? earnings[index + 1].Pair : 0) - bridge;
                byObservation[earning.At] = Math.Max(0, pairs + earning.Visit + earnings[^1].Quota);
            }
        }

        foreach (var (index, seen) in schedule.Index().Where(one => !pins.Contains(one.Item)))
        {
            var first = seen.Slot - (index > 0 ? problem.SetupBetween(schedule[index - 1].Scene, seen.Scene) : 0);
            var slots = bySlot.AsSpan(first..problem.End(seen));
            slots.Fill(byObservation[seen] / slots.Length);
        }
    }
}
