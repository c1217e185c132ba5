using GeoCape.Core.Checking;
using GeoCape.Core.Model;

namespace GeoCape.Core.Reports;

/// <summary>What the instrument does through the day, as merged stretches of slots.</summary>
/// <param name="Observing">Slots that observations occupy.</param>
/// <param name="Setups">The setup between each observation and the next, placed just before the next.</param>
/// <param name="Idle">Other slots in which some scene could be observed.</param>
internal sealed record InstrumentUse(SlotRange[] Observing, SlotRange[] Setups, SlotRange[] Idle)
{
    public int UsableSlots => Length(Observing) + Length(Setups) + Length(Idle);

    public double BusyShare => UsableSlots > 0 ? 1 - ((double)Length(Idle) / UsableSlots) : 0;

    public static InstrumentUse Of(CheckedPlan plan)
    {
        var problem = plan.Problem;
        var observing = SlotRange.Merge(plan.Schedule.Select(seen => new SlotRange(seen.Slot, problem.End(seen) - 1)));
        var setups = SlotRange.Merge(plan.Schedule
            .Zip(plan.Schedule.Skip(1), (last, next) =>
                new SlotRange(next.Slot - problem.SetupBetween(last.Scene, next.Scene), next.Slot - 1))
            .Where(setup => setup.Length > 0));
        var open = SlotRange.Merge(problem.Scenes.SelectMany(scene => scene.Open));
        return new InstrumentUse(
            observing, setups, SlotRange.Subtract(open, SlotRange.Merge([.. observing, .. setups])));
    }

    public static int Length(SlotRange[] ranges) => ranges.Sum(range => range.Length);
}
