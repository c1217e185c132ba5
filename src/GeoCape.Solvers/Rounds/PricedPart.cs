using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Rounds;

/// <summary>A node of the tree of subproblems, with prices whose bound on it the checker has confirmed.</summary>
/// <param name="Decisions">The path to it.</param>
/// <param name="Prices">One row, or one for each setup group.</param>
/// <param name="Bound">Not rounded to the gain step.</param>
internal sealed record PricedPart(Decision[] Decisions, double[][] Prices, double Bound)
{
    public Tour[]? Tours { get; init; }

    public int? States { get; init; }
}
