using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition.Rows;

/// <summary>Some starts of one scene and mode, and what each of them adds to a row.</summary>
internal readonly record struct Term(int Scene, int Mode, SlotRange Starts, double Weight);

/// <summary>
/// A rule that ties observations together: their weights add up to a limit at most. It gets a price from 0 to its
/// penalty, which each start pays for each unit of its weight, so the scenes can still be planned apart.
/// </summary>
/// <remarks>
/// The slots of an instrument are such rows too, with weights and a limit of 1. Every start pays for some of them, so
/// they are not listed but laid out densely in the <see cref="Timeline"/>.
/// </remarks>
/// <param name="Terms">No two of them hold the same start. Fixed observations do not count.</param>
/// <param name="Limit">What the fixed observations leave of it.</param>
/// <param name="Penalty">What each unit beyond the limit costs; infinite where it may not be passed.</param>
internal sealed record Row(Term[] Terms, double Limit, double Penalty = double.PositiveInfinity)
{
    /// <summary>A power of two near a usual weight. The search counts in it, so that a row moves like a slot.</summary>
    public double Unit { get; } =
        Terms is [] ? 1 : Math.ScaleB(1, Math.ILogB(Terms.Average(term => Math.Abs(term.Weight))));

    public bool IsHard => double.IsInfinity(Penalty);

    /// <summary>Every kind of row, in the order of a proof's prices.</summary>
    public static Row[] All(Problem problem) => [.. BudgetRows.Of(problem), .. RequestRows.Of(problem)];
}
