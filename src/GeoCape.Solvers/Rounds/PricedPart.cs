using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Rounds;

/// <summary>A node of the tree of subproblems, with prices whose bound on it the checker has confirmed.</summary>
/// <param name="Decisions">The path to it.</param>
/// <param name="Prices">A line of slots for each instrument, or for each setup group.</param>
/// <param name="Bound">Not rounded to the gain step.</param>
internal sealed record PricedPart(Decision[] Decisions, double[][] Prices, double Bound)
{
    public Tour[]? Tours { get; init; }

    public int? States { get; init; }

    public double[]? RowPrices { get; init; }

    public static PricedPart Of(Decision[] decisions, ProofNode leaf, double bound) =>
        new(decisions, leaf.Prices!, bound) { Tours = leaf.Tours, States = leaf.States, RowPrices = leaf.RowPrices };

    /// <summary>Has the checker work out a leaf's bound, which no search is trusted with.</summary>
    public static PricedPart Checked(Problem problem, Decision[] decisions, ProofNode leaf)
    {
        Work.Spend(10 * ProofChecker.Work(problem, leaf, decisions.Length));
        var bound = Certificate.UnroundedBound(
            problem, leaf.Prices!, decisions, leaf.Tours, Interruption.Token, leaf.RowPrices);

        // A part with no schedule has no finite bound, and all that is stored must be finite.
        return Of(decisions, leaf, Math.Max(bound, -1e300));
    }

    public ProofNode ToLeaf() => new() { Prices = Prices, Tours = Tours, States = States, RowPrices = RowPrices };
}
