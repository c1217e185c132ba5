using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>
/// Whether the tree of subproblems has prices for every part, and how much room they take. Immutable.
/// </summary>
/// <param name="Tree">Rises whenever the tree is begun again, which outdates the parts before.</param>
/// <param name="IsWhole">/// False once the proof has outgrown its limits, or where an older release let a part rest on
/// a solver.
///</param>
/// <param name="Prices">How many prices the parts have in all.</param>
/// <param name="Work">The steps that checking all of them would take.</param>
internal sealed record ProofLog(int Tree = 0, bool IsWhole = true, long Prices = 0, double Work = 0)
{
    /// <summary>With all their digits, so many still fit in a result file.</summary>
    private const long MostPrices = 2_400_000;

    public bool IsTooLarge() => Prices > MostPrices || Work > ProofChecker.MostWork;

    /// <param name="problem">The instance.</param>
    /// <param name="parts">A round's.</param>
    public ProofLog With(Problem problem, PricedPart[] parts)
    {
        var grown = !IsWhole ? this : this with
        {
            Prices =
                Prices + parts.Sum(part => Count(part.Prices) + (part.Tours ?? []).Sum(tour => Count(tour.Prices))),
            Work = Work + parts.Sum(part => ProofChecker.Work(problem, part.ToLeaf(), part.Decisions.Length)),
        };
        return grown with { IsWhole = grown.IsWhole && !grown.IsTooLarge() };

        static long Count(double[][] lines) => lines.Sum(line => (long)line.Length);
    }
}
