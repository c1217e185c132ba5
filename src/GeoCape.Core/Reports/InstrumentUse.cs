using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using static GeoCape.Core.Explaining.Closures;

namespace GeoCape.Core.Reports;

/// <summary>What one instrument does through the day, as merged stretches of slots.</summary>
/// <param name="Observing">Slots that observations occupy.</param>
/// <param name="Setups">The setup between each observation and the next, placed just before the next.</param>
/// <param name="Idle">Other slots in which it could observe some scene.</param>
internal sealed record InstrumentUse(SlotRange[] Observing, SlotRange[] Setups, SlotRange[] Idle)
{
    public int BusySlots => Length(Observing) + Length(Setups);

    public int UsableSlots => BusySlots + Length(Idle);

    /// <summary>By instrument.</summary>
    public static InstrumentUse[] Of(CheckedPlan plan) =>
        [.. Enumerable.Range(0, plan.Problem.InstrumentCount).Select(instrument => Of(plan, instrument))];

    private static InstrumentUse Of(CheckedPlan plan, int instrument)
    {
        var problem = plan.Problem;
        var own = Array.FindAll(plan.Schedule, seen => problem.InstrumentOf(seen) == instrument);
        var observing = SlotRange.Merge(own.Select(seen => new SlotRange(seen.Slot, problem.End(seen) - 1)));
        var setups = SlotRange.Merge(own
            .Zip(own.Skip(1), (last, next) => new SlotRange(next.Slot - problem.SetupAfter(last, next), next.Slot - 1))
            .Where(setup => setup.Length > 0));
        var open = SlotRange.Merge(problem.Scenes.SelectMany(scene => scene.Modes)
            .Where(mode => mode.Instrument == instrument).SelectMany(mode => mode.Open));
        return new InstrumentUse(
            observing, setups, SlotRange.Subtract(open, SlotRange.Merge([.. observing, .. setups])));
    }
}
