using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>Prices both sides of a few splits, and keeps the pair whose bounds fall most.</summary>
internal sealed class StrongBranching(Round round, Frontier frontier)
{
    /// <returns>Null where the node has no split to try, or the round ends first.</returns>
    public Node[]? Split(Node node)
    {
        var parameters = node.Space.Parameters;
        var candidates = (round.IsOver ? [] : node.Candidates())
            .Where(split => !node.Decisions.Contains(split) && !node.Decisions.Contains(split.Opposite()))
            .Take(parameters.StrongBranching ? parameters.Trials : 1);
        var room = Math.Max(0, node.Estimate - frontier.Goal.Target);
        var (best, bestDrop, tie) = (default(Node[]), 0.0, node.Tie(room));
        var (slack, trials) = (room + tie, 0);
        var closing = parameters.ClosingWorth * slack;
        foreach (var split in candidates)
        {
            // The side that the solution leans to falls less, which may spare pricing the other.
            var one = Side(split, bestDrop * bestDrop / closing);
            Node[] sides = Drop(one) * closing > bestDrop * bestDrop
                ? [one, Side(split.Opposite(), bestDrop * bestDrop / Drop(one))]
                : [one];
            var drop = sides is [_, var other] && !round.IsOver ? Math.Sqrt(Drop(one) * Drop(other)) : 0;
            Array.ForEach(Array.FindAll(sides, side => node.Score - side.Score < tie), node.Learn);
            Array.ForEach(drop > bestDrop ? best ?? [] : sides, side => side.Release());
            (best, bestDrop) = drop > bestDrop ? (sides, drop) : (best, bestDrop);

            // A split is worth about one trial for each level of the tree that the best one so far would leave.
            if (round.IsOver || (++trials + 1) * bestDrop >= 2 * slack)
            {
                break;
            }
        }

        return best;

        Node Side(Decision decision, double needed) =>
            node.Side(decision, best is null ? double.PositiveInfinity : node.Score - Math.Min(room, needed));

        double Drop(Node side)
        {
            var fall = Math.Max(slack / 1000, node.Score - side.Score);
            return fall >= slack || frontier.Goal.RulesOut(side.Score) ? closing : fall * fall / (fall + tie);
        }
    }
}
