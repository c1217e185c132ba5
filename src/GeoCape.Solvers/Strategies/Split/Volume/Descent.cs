using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split.Volume;

/// <summary>
/// One round's way down the tree of an instance too large for the simplex method and Newton's. Each step bounds a node
/// by the volume algorithm, looks for a schedule in it, and solves or splits it.
/// </summary>
internal sealed class Descent(Round round, Frontier frontier)
{
    private const int PriceIterations = 600;
    private const int Sweeps = 800;
    private const int DepthForCuts = 3;

    /// <summary>A split is weak when its sides lose less than this share of the slack.</summary>
    private const double WeakSplit = 0.15;

    private static TimeSpan LongestSolve => TimeSpan.FromSeconds(4);

    private static Pace Steady => new(0.005, 0.02, 8);

    private readonly Random random = new(round.Order.Seed);

    private Goal Goal => frontier.Goal;

    /// <param name="whole">The whole instance.</param>
    /// <param name="subproblem">Where to start.</param>
    /// <param name="prices">For the whole instance.</param>
    /// <param name="goesOn">Asked with the number of open parts before each further step.</param>
    public void Run(SearchSpace whole, Subproblem subproblem, float[] prices, Func<int, bool> goesOn)
    {
        // Reductions and HiGHS close parts sooner, but prices alone then no longer prove them.
        frontier.RestsOnSolver = !round.Order.Certifies;
        var open =
            new Stack<Node>([new Node(subproblem, Price(Restriction.Apply(whole, subproblem.Decisions), prices))]);
        do
        {
            // The side with the higher bound goes first, as the likelier home of a better schedule.
            foreach (var part in Step(open.Pop()).OrderBy(part => part.Priced.Bound))
            {
                open.Push(part);
            }
        }
        while (open.Count > 0 && goesOn(open.Count));

        open.ToList().ForEach(Leave);
    }

    public void LookForSchedule(SearchSpace space, float[] prices, double bound) =>
        new Annealing(space, prices, Temper.For(space, random.Next(2)), random)
            .Run(Sweeps, () => round.IsOver ? 1 : 0, frontier.Cutoff, bound, frontier.Offer);

    /// <summary>The nodes that replace one; between them they hold each of its better schedules.</summary>
    private Node[] Step(Node node)
    {
        node = node.With(Price(Reduce(node), node.Priced.Prices));
        if (node.CanReach(Goal.Target) && node.Subproblem.Decisions.Length > 0)
        {
            LookForSchedule(node.Priced.Space, node.Priced.Prices, node.Bound);
        }

        if (!node.CanReach(Goal.Target))
        {
            Leave(node);
            return [];
        }

        node = node.With(new PricedSpace(Reduce(node), node.Priced.Prices));
        var space = node.Priced.Space;
        var branching = new Branching(Goal.Target, () => round.IsOver, Leave);
        var decided = node.Subproblem.Decisions.Select(decision => decision with { IsTaken = true }).ToList();
        if (Candidates.Rank(space, node.Priced.Prices, random, () => round.IsOver).Except(decided)
            .ToList() is [_, ..] spans)
        {
            var parts = branching.Split(node, node.Leads.Except(decided).Union(spans));
            return IsStuck(node, parts) && Solve(node) ? [] : parts;
        }

        // Spans decide where in its cycle a scene is. What they leave is a matter of single observations.
        Decision[] singles =
            [.. space.Tracks.SelectMany(track => track.FreeNodes()).Select(free => new Decision(free, true))
                .Except(decided)];
        if (singles is [])
        {
            // All that is still free has been taken.
            frontier.Offer([.. space.Pins, .. space.Tracks.SelectMany(track => track.FreeNodes())]);
            Leave(node.With(new PricedSpace(space, new float[node.Priced.Prices.Length])));
            return [];
        }

        random.Shuffle(singles);
        return Solve(node) ? [] : branching.Split(node, singles);
    }

    /// <summary>
    /// Whether splits barely move the bound of a node that is already deep. The cuts of HiGHS often do.
    /// </summary>
    private bool IsStuck(Node node, Node[] parts) =>
        parts.Length == 2 && !round.Order.SplitsOnce && node.Subproblem.Decisions.Length >= DepthForCuts
        && node.Priced.Bound - parts.Average(part => part.Priced.Bound) < WeakSplit * (node.Priced.Bound - Goal.Target);

    /// <returns>Whether HiGHS settled the node in its time.</returns>
    private bool Solve(Node node) =>
        !round.IsOver && frontier.RestsOnSolver
        && ArcFlowModel.Reaching(node.Priced, Goal.Target, WholeProof.MostVariables(round)) is { } model
        && (ExactSolve.Proof(model, Goal) with { OnSchedule = (found, _) => frontier.Offer(found) })
            .Run(round, round.Remaining < LongestSolve ? round.Remaining : LongestSolve) == SolveEnd.Closed;

    private PricedSpace Price(SearchSpace space, float[] start) =>
        PricedSpace.Improve(space, start, Steady, PriceIterations, Goal.Target, () => round.IsOver);

    private SearchSpace Reduce(Node node) =>
        frontier.RestsOnSolver ? node.Priced.Reduce(Goal.Target) : node.Priced.Space;

    private void Leave(Node node)
    {
        if (frontier.RestsOnSolver)
        {
            frontier.LeaveReduced(node.With(node.Priced).Subproblem);
            return;
        }

        frontier.Leave(
            node.Subproblem.Decisions, Array.ConvertAll(node.Priced.Prices, price => (double)price), node.Priced.Bound);
    }
}
