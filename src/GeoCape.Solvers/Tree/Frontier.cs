using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Tree;

/// <summary>
/// Where a round has got to below its subproblem: closed and open parts that between them hold each schedule once.
/// Their bounds come from the checker, and not from the search that found their prices.
/// </summary>
internal sealed class Frontier(Round round, SearchSpace whole)
{
    /// <summary>What shortening an open part's prices may add to its bound, in the tracks' unit.</summary>
    private const double OpenLeeway = 1e-4;

    private readonly List<PricedPart> priced = [];
    private readonly List<Subproblem> open = [];
    private double gain = double.MinValue;

    /// <summary>The best schedule so far, which the parts are held against.</summary>
    public Goal Goal => new(round.Problem, gain = Math.Max(gain, round.Knowledge.Gain));

    public RoundOutcome Outcome =>
        RoundOutcome.Completed with { Parts = [.. open], Cutoff = gain, Priced = [.. priced] };

    public void Offer(Placement[] schedule)
    {
        Work.Spend(200.0 * schedule.Length);
        if (ScheduleRules.Gain(round.Problem, schedule) is var found && Tolerance.Exceeds(found, Goal.Gain)
            && ScheduleRules.FindFault(round.Problem, schedule) is null)
        {
            gain = found;
            round.Offer(schedule);
        }
    }

    /// <summary>Makes a node a leaf, if its prices close it.</summary>
    public bool TryClose(Node node) => Goal.RulesOut(node.Bound) && TryClose(Check(node, Goal.Target - node.Bound));

    /// <summary>
    /// Closes a node that holds one schedule at most, and that only rounding keeps open. With no prices on the slots
    /// there is none, and a row counts in full where that schedule passes it.
    /// </summary>
    public void CloseDecided(Node node)
    {
        var (prices, use) = (new double[whole.Timeline.Cells], new RowUse(node.Space));
        Array.ForEach(node.Space.Tracks, track => use.Add(track, [.. track.FreeNodes()], 1));
        for (var row = 0; row < whole.Limits.Length; row++)
        {
            prices[whole.Timeline.SlotCells + row] = use.Excess(row) > 0 ? Math.Min(1e100, whole.Penalties[row]) : 0;
        }

        Offer([.. whole.Pins, .. node.Space.Tracks.SelectMany(track => track.FreeNodes())]);
        if (!TryClose(PricedPart.Checked(round.Problem, node.Decisions, PriceVector.ToLeaf(whole, prices))))
        {
            throw new InvalidOperationException("a subproblem with one schedule does not close");
        }
    }

    /// <summary>Hands a part back, which the owner closes if its bound allows.</summary>
    public void Leave(Node node)
    {
        priced.Add(Check(node, Math.Min(OpenLeeway * whole.Scale, Math.Abs(node.Bound - Goal.Target))));
        open.Add(new Subproblem(node.Decisions, priced[^1].Bound));
    }

    private bool TryClose(PricedPart leaf)
    {
        var isClosed = Goal.RulesOut(leaf.Bound);
        priced.AddRange(isClosed ? [leaf] : []);
        return isClosed;
    }

    /// <summary>Its prices have as few decimals as some room in the bound allows.</summary>
    private PricedPart Check(Node node, double room)
    {
        var slots = Math.Max(1, whole.Timeline.Slots * whole.Timeline.Instruments);
        return PricedPart.Checked(round.Problem, node.Decisions, node.ToLeaf(Math.Min(room, whole.Scale) / slots / 2));
    }
}
