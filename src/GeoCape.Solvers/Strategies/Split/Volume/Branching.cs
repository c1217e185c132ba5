using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split.Volume;

/// <summary>A subproblem in a worker's hands, with its own space and prices.</summary>
internal sealed record Node(Subproblem Subproblem, PricedSpace Priced)
{
    /// <summary>Spans that split the parent well. Conflicts are local, so most of them still do.</summary>
    public Decision[] Leads { get; init; } = [];

    public double Bound => Subproblem.Bound;

    /// <summary>The same subproblem, at prices that may lower its bound.</summary>
    public Node With(PricedSpace priced) =>
        this with { Subproblem = Subproblem with { Bound = Math.Min(Bound, priced.Bound) }, Priced = priced };

    public bool CanReach(double target) => Priced.Slack(target) >= 0;
}

/// <summary>Strong branching: prices both sides of each candidate, and keeps the pair whose bounds fall most.</summary>
/// <param name="target">The least gain of interest.</param>
/// <param name="isOver">Ends the trials.</param>
/// <param name="cutOff">Takes each side that cannot reach the target, and that is therefore left out.</param>
internal sealed class Branching(double target, Func<bool> isOver, Action<Node> cutOff)
{
    private const int MostTrials = 40;
    private const int Iterations = 400;
    private const int RunnersUp = 4;

    /// <summary>
    /// The trials that a split is worth, for each level of the tree that the best one so far would leave.
    /// </summary>
    private const double TrialsPerLevel = 2;

    private static Pace Bold => new(0.05, 0.03, 6);

    /// <summary>
    /// What remains of a node: its two sides, none, or itself, narrowed where trials closed one side.
    /// </summary>
    /// <param name="node">The node.</param>
    /// <param name="candidates">At least one, each a decision to take.</param>
    public Node[] Split(Node node, IEnumerable<Decision> candidates)
    {
        var (current, best, bestDrop) = (node, default(Node[]), 0.0);
        var drops = new List<(Decision Candidate, double Drop)>();
        var least = 1e-4 * node.Priced.Space.Scale;
        foreach (var (trial, candidate) in candidates.Take(MostTrials).Index())
        {
            var (bound, slack) = (current.Priced.Bound, current.Priced.Bound - target);
            if (isOver() || trial * bestDrop > TrialsPerLevel * Math.Max(least, slack))
            {
                break;
            }

            var banned = Side(current, candidate with { IsTaken = false });
            if (banned.CanReach(target) && Drop(banned) * slack / 2 < bestDrop * bestDrop)
            {
                // The other side would have to lose half the slack to make up for this one.
                continue;
            }

            List<Node> both = [banned, Side(current, candidate)];
            Node[] sides = [.. both.Where(side => side.CanReach(target))];
            both.FindAll(side => !side.CanReach(target)).ForEach(cutOff);
            if (sides is [var one, var other])
            {
                drops.Add((candidate, Math.Sqrt(Drop(one) * Drop(other))));
                (best, bestDrop) = drops[^1].Drop > bestDrop ? (sides, drops[^1].Drop) : (best, bestDrop);
            }
            else if (sides is [var only] && candidate.Span > 0)
            {
                // Not for a single observation, beside which the other candidates may not fit.
                current = only;
            }
            else
            {
                return sides;
            }

            double Drop(Node side) => Math.Max(least, bound - side.Priced.Bound);
        }

        // A hasty choice would double the work below it.
        var isSplit = ReferenceEquals(current, node) && !isOver();
        Decision[] leads =
        [
            .. drops.Where(tried => tried.Candidate.Span > 0 && tried.Drop > bestDrop / 3)
                .OrderByDescending(tried => tried.Drop)
                .Skip(isSplit ? 1 : 0).Take(RunnersUp).Select(tried => tried.Candidate),
        ];
        return [.. (isSplit ? best! : [current]).Select(part => part with { Leads = leads })];
    }

    private Node Side(Node node, Decision decision)
    {
        var space = Restriction.Apply(node.Priced.Space, decision);
        var priced = PricedSpace.Improve(space, node.Priced.Prices, Bold, Iterations, target, isOver);
        return new Node(
            new Subproblem([.. node.Subproblem.Decisions, decision], Math.Min(node.Bound, priced.Bound)), priced);
    }
}
