using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>
/// Puts the priced parts of a search together as the smallest proof of the best bound that they give.
/// </summary>
internal static class ProofTree
{
    /// <param name="problem">The instance.</param>
    /// <param name="parts">In any order. A path may come more than once.</param>
    /// <param name="suffices">Whether a bound is as good as the best.</param>
    /// <returns>Null where the parts do not cover the instance.</returns>
    public static (Proof Proof, double Bound)? Of(
        Problem problem, IEnumerable<PricedPart> parts, Predicate<double> suffices)
    {
        List<Node> nodes = [new Node()];
        foreach (var part in parts)
        {
            var node = nodes[0];
            foreach (var decision in part.Decisions)
            {
                var split = decision with { IsTaken = false };
                if (node.Split != split)
                {
                    (node.Split, node.Without, node.With) = (split, new Node(), new Node());
                    nodes.AddRange(node.Without, node.With);
                }

                node = decision.IsTaken ? node.With! : node.Without!;
            }

            node.Own = node.Own?.Bound <= part.Bound ? node.Own : part;
        }

        // Sides come after their splits, so backwards they come first.
        for (var at = nodes.Count - 1; at >= 0; at--)
        {
            var node = nodes[at];
            var below = node.Split is null ? double.PositiveInfinity : Math.Max(node.Without!.Bound, node.With!.Bound);
            node.Bound = Math.Min(below, node.Own?.Bound ?? double.PositiveInfinity);
        }

        var bound = problem.Step.RoundDown(nodes[0].Bound);
        return double.IsFinite(bound)
            ? (Write(problem, nodes[0], IsAsGood), bound)
            : null;

        bool IsAsGood(double own) => problem.Step.RoundDown(own) <= bound || own <= nodes[0].Bound || suffices(own);
    }

    private static Proof Write(Problem problem, Node root, Predicate<double> suffices)
    {
        var (written, waiting) = (new List<ProofNode>(), new Stack<Node>([root]));
        while (waiting.TryPop(out var node))
        {
            if (node.Own is { } own && suffices(own.Bound))
            {
                written.Add(own.ToLeaf());
                continue;
            }

            var split = node.Split!.Value;
            var observation = problem.ToObservation(split.Observation);
            written.Add(split.Span > 0
                ? new ProofNode { Split = observation with { Mode = null }, Last = split.Last }
                : new ProofNode { Split = observation });
            waiting.Push(node.With!);
            waiting.Push(node.Without!);
        }

        return new Proof(written);
    }

    private sealed class Node
    {
        public PricedPart? Own { get; set; }

        public Decision? Split { get; set; }

        public Node? Without { get; set; }

        public Node? With { get; set; }

        public double Bound { get; set; }
    }
}
