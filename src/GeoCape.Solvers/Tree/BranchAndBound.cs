using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>
/// One round's way down the tree, depth first. Each step looks for a schedule in a node, and closes or splits it.
/// </summary>
/// <param name="round">The round.</param>
/// <param name="whole">The whole instance.</param>
/// <param name="frontier">Takes the closed parts, and those that are open at the end.</param>
/// <param name="relaxations">A node goes on to the next of these where its own finds no split.</param>
internal sealed class BranchAndBound(Round round, SearchSpace whole, Frontier frontier, Relaxation[] relaxations)
{
    private readonly Random random = new(round.Order.Seed);
    private readonly Stack<(Node Node, int Relaxation)> open = [];
    private readonly int usedSlots = new RowIndex(whole).Count * whole.Timeline.Instruments / whole.Timeline.Groups;

    /// <param name="subproblem">Where to start.</param>
    /// <param name="guess">Prices for the whole instance.</param>
    /// <param name="goesOn">Asked with the number of open parts before each further step.</param>
    public void Run(Subproblem subproblem, float[] guess, Func<int, bool> goesOn)
    {
        var first = relaxations[0](subproblem, Restriction.Apply(whole, subproblem.Decisions), guess);
        Keep([first], 0);
        if (subproblem.Decisions is [] && first.ToLeaf(0) is { Tours: null } prices)
        {
            round.Offer(SharedPrices.ToOffer(whole, prices));
        }

        for (var mustStep = true; open.Count > 0 && !round.IsOver && (mustStep || goesOn(open.Count));)
        {
            mustStep = !Step(subproblem);
        }

        foreach (var (node, _) in open)
        {
            frontier.Leave(node);
        }
    }

    /// <returns>Whether the tree has changed.</returns>
    private bool Step(Subproblem subproblem)
    {
        var (node, relaxation) = open.Pop();
        LookForSchedule(node);
        if (Close(node))
        {
            return true;
        }

        var sides = new StrongBranching(round, frontier).Split(node);
        if (sides is null && round.IsOver)
        {
            open.Push((node, relaxation));
            return false;
        }

        if (sides is null && relaxation + 1 < relaxations.Length)
        {
            var part = subproblem with { Decisions = node.Decisions };
            Keep([relaxations[relaxation + 1](part, node.Space, node.Prices)], relaxation + 1);
            return false;
        }

        if (sides is null && SingleStarts.Choose(node) is { } single)
        {
            sides = [node.Side(single, double.PositiveInfinity), node.Side(single.Opposite(), double.PositiveInfinity)];
        }

        if (sides is null)
        {
            frontier.CloseDecided(node);
        }

        node.Release();
        Keep(sides ?? [], relaxation);
        return true;
    }

    private void Keep(Node[] parts, int relaxation)
    {
        // The side with the higher bound goes first, as the likelier home of a better schedule.
        foreach (var part in parts.Where(part => !Close(part)).OrderBy(part => part.Score))
        {
            open.Push((part, relaxation));
        }
    }

    private bool Close(Node node)
    {
        while (!frontier.TryClose(node))
        {
            if (round.IsOver || !node.Tighten())
            {
                return false;
            }
        }

        node.Release();
        return true;
    }

    private void LookForSchedule(Node node)
    {
        var (goal, prices) = (frontier.Goal, node.Prices);
        if (goal.RulesOut(node.Bound))
        {
            return;
        }

        var (space, passes) = usedSlots > whole.Parameters.ReducedSlots
            ? (new ReducedCosts(node.Space, prices).Reduce(goal.Target), Math.Min(usedSlots, 2500))
            : (node.Space, 1 + (2 * usedSlots / 3));
        var penalties = PenaltySchedule.Draw(random, goal.Resolution(node.Estimate) / whole.Scale);
        new Negotiator(space, prices, penalties, random)
            .Run(passes, round.UntilOver, goal.Gain, round.Problem.Step.RoundDown(node.Bound), frontier.Offer);
    }
}
