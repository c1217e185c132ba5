using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Testing;

/// <summary>Valid proofs that no search made, since any prices and any splits must give a true bound.</summary>
internal static class RandomProofs
{
    public static Placement AnyObservation(Problem problem, Random random)
    {
        var scene = random.Next(problem.Scenes.Length);
        return new Placement(scene, random.Next(problem.Slots + 1), random.Next(problem.Scenes[scene].Modes.Length));
    }

    public static ProofNode Leaf(Problem problem, Random random, int rows, bool isAbsurd = false)
    {
        var (scale, priced) = (random.Next(4) * 0.2, problem.Budgets.Length + problem.Requests.Length);
        return new ProofNode
        {
            Prices = [.. Enumerable.Range(0, rows).Select(_ => Row(problem.Slots + 2, scale))],
            RowPrices = [.. Row(priced, random.Next(4) == 0 ? 200 : 1).Take(priced)],
        };

        double[] Row(int length, double most) => isAbsurd
            ? RandomInstances.AbsurdPrices(random, length)
            : [.. Enumerable.Range(0, length).Select(_ => random.Next(3) == 0 ? 0 : Price(most))];

        double Price(double most) => Math.Round(random.NextDouble() * most, 3);
    }

    public static Proof Tree(Problem problem, Random random, int depth, bool isAbsurd = false)
    {
        int[] rows = [1, problem.InstrumentCount, problem.Setups.GroupCount, problem.Setups.GroupCount];
        return new Proof([.. Nodes(depth)]);

        IEnumerable<ProofNode> Nodes(int below) => below == 0
            ? [Leaf(problem, random, rows[random.Next(rows.Length)], isAbsurd)]
            : [Split(), .. Nodes(below - 1), .. Nodes(random.Next(below))];

        ProofNode Split()
        {
            var seen = problem.ToObservation(AnyObservation(problem, random));
            return random.Next(2) == 0
                ? new ProofNode { Split = seen }
                : new ProofNode { Split = seen with { Mode = null }, Last = seen.Slot + random.Next(4) };
        }
    }

    /// <summary>The fixed observations as a result, claiming just the bound that GeoCape's checker finds.</summary>
    public static SolveResult Claim(Problem problem, ProofNode root, Proof proof)
    {
        var result = new SolveResult
        {
            StopReason = StopReason.Stopped,
            Gain = ScheduleRules.Gain(problem, problem.Fixed),
            Bound = Math.Min(ProofChecker.Bound(problem, new Proof([root])), ProofChecker.Bound(problem, proof)),
            Seconds = 0,
            Observations = [],
            Proof = proof,
        };
        return ResultRows.Fill(result, problem, problem.Fixed, root);
    }
}
