using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split;

/// <summary>
/// One round's steps down the tree. Each bounds a node, looks for a schedule in it, and solves or splits it.
/// </summary>
internal sealed class Descent(Round round)
{
    private const int PriceIterations = 600;
    private const int Sweeps = 800;
    private const int DepthForCuts = 3;

    /// <summary>A split is weak when its sides lose less than this share of the slack.</summary>
    private const double WeakSplit = 0.15;

    private static TimeSpan LongestSolve => TimeSpan.FromSeconds(4);

    private static Pace Steady => new(0.005, 0.02, 8);

    private readonly Random random = new(round.Order.Seed);

    /// <summary>The gain that the nodes so far were held against.</summary>
    public double Cutoff { get; private set; } = round.Knowledge.Gain;

    private Goal Goal => new(round.Problem, Cutoff);

    public PricedSpace Price(SearchSpace space, float[] start) =>
        PricedSpace.Improve(space, start, Steady, PriceIterations, Goal.Target, () => round.IsOver);

    public void LookForSchedule(SearchSpace space, float[] prices, double bound) =>
        new Annealing(space, prices, Temper.For(space, random.Next(2)), random)
            .Run(Sweeps, () => round.IsOver ? 1 : 0, Cutoff, bound, Offer);

    /// <summary>The nodes that replace one; between them they hold each of its better schedules.</summary>
    public Node[] Step(Node node)
    {
        Cutoff = Math.Max(Cutoff, round.Knowledge.Gain);
        node = node.With(Price(node.Priced.Reduce(Goal.Target), node.Priced.Prices));
        if (node.CanReach(Goal.Target) && node.Subproblem.Decisions.Length > 0)
        {
            LookForSchedule(node.Priced.Space, node.Priced.Prices, node.Bound);
        }

        if (!node.CanReach(Goal.Target))
        {
            return [];
        }

        node = node.With(new PricedSpace(node.Priced.Reduce(Goal.Target), node.Priced.Prices));
        var space = node.Priced.Space;
        var branching = new Branching(Goal.Target, () => round.IsOver);
        if (Candidates.Rank(space, node.Priced.Prices, random, () => round.IsOver).ToList() is [_, ..] spans)
        {
            var parts = branching.Split(node, node.Leads.Where(lead => Restriction.Divides(space, lead)).Union(spans));
            return IsStuck(node, parts) && Solve(node) ? [] : parts;
        }

        // Spans decide where in its cycle a scene is. What they leave is a matter of single observations.
        Decision[] singles =
            [.. space.Tracks.SelectMany(track => track.FreeNodes()).Select(free => new Decision(free, true))];
        if (singles is [])
        {
            Offer(space.Pins);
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
        !round.IsOver
        && ArcFlowModel.Reaching(node.Priced, Goal.Target, WholeProof.MostVariables(round)) is { } model
        && (ExactSolve.Proof(model, Goal) with { OnSchedule = (found, _) => Offer(found) })
            .Run(round, round.Remaining < LongestSolve ? round.Remaining : LongestSolve);

    private void Offer(Placement[] schedule)
    {
        Cutoff = Math.Max(Cutoff, ScheduleRules.Gain(round.Problem, schedule));
        round.Offer(new Offer { Schedule = schedule });
    }
}
