using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>What each instrument's time is worth. A fixed observation's slots have no price.</summary>
/// <remarks>
/// A result's slot prices leave setups out, and can be 0 where setups fill the day. So with setups the prices come from
/// the plan: an observation's is what its scene would lose without it.
/// </remarks>
internal sealed class TimePrices
{
    private readonly Problem problem;
    private readonly HashSet<Placement> pins;
    private readonly double[][] bySlot;
    private readonly Dictionary<Placement, double> byObservation = [];

    public TimePrices(CheckedPlan plan)
    {
        (problem, pins) = (plan.Problem, [.. plan.Problem.Fixed]);
        bySlot = [.. Enumerable.Range(0, problem.InstrumentCount).Select(_ => new double[problem.Slots])];
        AreKnown = AreFromPlan || MissionPrices.OfSlots(plan, 0) is not null;
        if (AreFromPlan)
        {
            TakeFromPlan(plan.Schedule);
        }
        else
        {
            foreach (var (instrument, row) in bySlot.Index())
            {
                MissionPrices.OfSlots(plan, instrument)?.Take(row.Length).ToArray().CopyTo(row, 0);
            }
        }

        Array.ForEach(problem.Fixed, pin => RowOf(pin).AsSpan(pin.Slot..problem.End(pin)).Clear());
    }

    public bool AreFromPlan => problem.Setups.Longest > 0;

    public bool AreKnown { get; }

    /// <summary>Each observation of a schedule by slot, and its setup after the last one of its instrument.</summary>
    public static IEnumerable<(Placement Seen, int Setup)> WithSetups(Problem problem, Placement[] schedule)
    {
        var latest = new Placement?[problem.InstrumentCount];
        foreach (var seen in schedule)
        {
            var last = latest[problem.InstrumentOf(seen)];
            latest[problem.InstrumentOf(seen)] = seen;
            yield return (seen, last is { } before ? problem.SetupAfter(before, seen) : 0);
        }
    }

    /// <summary>With setups, an observation's price is spread over its slots and the setup before it.</summary>
    public double At(int slot, int instrument) => slot < problem.Slots ? bySlot[instrument][slot] : 0;

    /// <summary>The price at which an observation lost its place to one in the plan.</summary>
    public double? Between(Placement wanted, Placement rival) => !AreKnown || pins.Contains(rival) ? null
        : AreFromPlan ? byObservation[rival]
        : RowOf(wanted)[wanted.Slot..problem.End(wanted)].Sum();

    private double[] RowOf(Placement seen) => bySlot[problem.InstrumentOf(seen)];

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

        foreach (var (seen, setup) in WithSetups(problem, schedule).Where(one => !pins.Contains(one.Seen)))
        {
            var slots = RowOf(seen).AsSpan((seen.Slot - setup)..problem.End(seen));
            slots.Fill(byObservation[seen] / slots.Length);
        }
    }
}
