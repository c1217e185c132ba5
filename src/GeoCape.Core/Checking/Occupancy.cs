using GeoCape.Core.Rules;

namespace GeoCape.Core.Checking;

/// <summary>Which observation holds each slot of each instrument, for asking what stands in another's way.</summary>
internal sealed class Occupancy
{
    private readonly Problem problem;
    private readonly Placement?[][] holders;

    public Occupancy(Problem problem, IEnumerable<Placement> schedule)
    {
        this.problem = problem;
        holders = [.. Enumerable.Range(0, problem.InstrumentCount).Select(_ => new Placement?[problem.Slots])];
        foreach (var placement in schedule)
        {
            Add(placement);
        }
    }

    public Placement? this[int slot, int instrument = 0] => holders[instrument][slot];

    public void Add(Placement placement) =>
        holders[problem.InstrumentOf(placement)].AsSpan(placement.Slot..problem.End(placement)).Fill(placement);

    /// <summary>
    /// The observations that overlap this one or leave no room for a setup on its instrument, and those of its scene
    /// that overlap it on another. By instrument and slot.
    /// </summary>
    public IEnumerable<Placement> InTheWayOf(Placement wanted)
    {
        for (var instrument = 0; instrument < holders.Length; instrument++)
        {
            var isOwn = instrument == problem.InstrumentOf(wanted);
            var reach = isOwn ? problem.Setups.Longest : 0;
            var (slot, end) = (Math.Max(0, wanted.Slot - reach), Math.Min(problem.Slots, problem.End(wanted) + reach));
            while (slot < end)
            {
                if (holders[instrument][slot] is not { } held)
                {
                    slot++;
                    continue;
                }

                var (first, second) = held.Slot <= wanted.Slot ? (held, wanted) : (wanted, held);
                if ((isOwn || held.Scene == wanted.Scene)
                    && second.Slot < problem.End(first) + problem.SetupAfter(first, second))
                {
                    yield return held;
                }

                slot = problem.End(held);
            }
        }
    }
}
