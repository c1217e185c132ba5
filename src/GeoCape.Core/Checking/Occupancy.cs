using GeoCape.Core.Rules;

namespace GeoCape.Core.Checking;

/// <summary>Which observation holds each slot, for asking what stands in the way of another.</summary>
internal sealed class Occupancy
{
    private readonly Problem problem;
    private readonly Placement?[] holders;

    public Occupancy(Problem problem, IEnumerable<Placement> schedule)
    {
        this.problem = problem;
        holders = new Placement?[problem.Slots];
        foreach (var placement in schedule)
        {
            Add(placement);
        }
    }

    public Placement? this[int slot] => holders[slot];

    public void Add(Placement placement) => holders.AsSpan(placement.Slot..problem.End(placement)).Fill(placement);

    /// <summary>The observations that overlap this one or leave no room for a setup, by slot.</summary>
    public IEnumerable<Placement> InTheWayOf(Placement wanted)
    {
        var slot = Math.Max(0, wanted.Slot - problem.Setups.Longest);
        var end = Math.Min(holders.Length, problem.End(wanted) + problem.Setups.Longest);
        while (slot < end)
        {
            if (holders[slot] is not { } held)
            {
                slot++;
                continue;
            }

            var (first, second) = held.Slot <= wanted.Slot ? (held, wanted) : (wanted, held);
            if (second.Slot < problem.End(first) + problem.SetupBetween(first.Scene, second.Scene))
            {
                yield return held;
            }

            slot = problem.End(held);
        }
    }
}
