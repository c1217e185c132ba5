using GeoCape.Core.Rules;

namespace GeoCape.Core.Proofs;

/// <summary>Every schedule is in one leaf of a whole tree, so none gains more than the worst leaf's bound.</summary>
internal static class ProofChecker
{
    /// <summary>So many steps take about a minute. A proof that needs more is refused before any is taken.</summary>
    public const double MostWork = 5e9;

    public const int MostNodes = 1_000_000;

    /// <summary>The bound that a proof gives, rounded down to the gain step.</summary>
    /// <exception cref="BadInputException">It is not a whole tree for this instance, or it is too large.</exception>
    public static double Bound(Problem problem, Proof proof)
    {
        Measure(problem, proof);
        var bound = Certificate.Floor(problem);
        Walk(problem, proof, (leaf, path) => bound = Math.Max(bound, Bound(problem, leaf, path)));
        return problem.Step.RoundDown(bound);
    }

    /// <summary>Each leaf with the decisions that lead to it. No bound is worked out.</summary>
    /// <exception cref="BadInputException">It is not a whole tree for this instance, or it is too large.</exception>
    public static List<(ProofNode Leaf, Decision[] Path)> Leaves(Problem problem, Proof proof)
    {
        Measure(problem, proof);
        var leaves = new List<(ProofNode, Decision[])>();
        Walk(problem, proof, (leaf, path) => leaves.Add((leaf, [.. path])));
        return leaves;
    }

    /// <summary>One leaf's bound, not rounded.</summary>
    /// <exception cref="BadInputException">It does not fit the instance.</exception>
    public static double Bound(
        Problem problem, ProofNode leaf, IReadOnlyList<Decision> path, CancellationToken cancellation = default)
    {
        var priced = Certificate.UnroundedBound(problem, leaf.Prices!, path, leaf.Tours, cancellation, leaf.RowPrices);
        return leaf.States is not { } states ? priced : Math.Min(
            priced,
            BestSchedule.Find(problem, states, cancellation)?.Bound ?? throw new BadInputException(problem.IsMission
                ? "a leaf of a mission cannot have 'states'"
                : $"a sweep through the day takes more than the {states:N0} states that it says"));
    }

    /// <summary>About how many steps a leaf takes, with its tours and states.</summary>
    /// <exception cref="BadInputException">It does not fit the instance.</exception>
    public static double Work(Problem problem, ProofNode leaf, int depth)
    {
        Certificate.Validate(problem, leaf.Prices!, leaf.Tours, leaf.RowPrices);
        var work = Work(problem, leaf.Prices!.Length, depth) + (leaf.Tours ?? []).Sum(tour => tour.Work(problem));
        return work + leaf.States switch
        {
            null => 0,
            >= 0 and <= BestSchedule.MostStates and var states => BestSchedule.Work(problem, states),
            _ => throw new BadInputException($"a leaf's states must be from 0 to {BestSchedule.MostStates:N0}"),
        };
    }

    /// <summary>About how many steps a leaf's prices take.</summary>
    public static double Work(Problem problem, int rows, int depth) =>
        Certificate.Work(problem, rows) + (100.0 * (problem.Scenes.Length + 10))
            + (depth * (problem.Scenes.Length + (problem.ChainWork / 100)));

    private static void Measure(Problem problem, Proof proof)
    {
        var work = 0.0;
        Walk(problem, proof, (leaf, path) => work += Work(problem, leaf, path.Count));
        if (work > MostWork)
        {
            throw new BadInputException($"checking it would take more steps than the limit of {MostWork:N0}");
        }
    }

    private static void Walk(Problem problem, Proof proof, Action<ProofNode, List<Decision>> leaf)
    {
        var path = new List<Decision>();
        foreach (var (index, node) in proof.Nodes.Index())
        {
            if (node.Prices is null)
            {
                path.Add(DecisionOf(problem, node) ?? throw new BadInputException(
                    $"node {index + 1} splits on a scene, mode or slots that the instance does not have"));
                continue;
            }

            leaf(node, path);
            var unfinished = path.FindLastIndex(decision => !decision.IsTaken) + 1;
            path.RemoveRange(unfinished, path.Count - unfinished);
            if (path.Count == 0)
            {
                _ = index + 1 == proof.Nodes.Count
                    ? 0 : throw new BadInputException($"its tree is whole before node {index + 2}");
                return;
            }

            path[^1] = path[^1].Opposite();
        }

        throw new BadInputException("its tree lacks a leaf");
    }

    private static Decision? DecisionOf(Problem problem, ProofNode node) => node switch
    {
        { Split: not { Slot: >= 0 and < Limits.Slots } } => null,
        { Last: null } => problem.ToPlacement(node.Split) is { } placement ? new Decision(placement, false) : null,
        { Last: < Limits.Slots and var last } when last >= node.Split.Slot
            && problem.IndexOf(node.Split.Scene) is { } scene =>
            new Decision(new Placement(scene, node.Split.Slot), false, last - node.Split.Slot + 1),
        _ => null,
    };
}
