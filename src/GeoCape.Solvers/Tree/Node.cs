using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>Prices a subproblem from nothing but a guess at its prices by cell.</summary>
internal delegate Node Relaxation(Subproblem part, SearchSpace space, float[] guess);

/// <summary>
/// A subproblem with the solution of one relaxation: all that branch and bound needs of a way to price and a way to
/// split. Its figures are gains, but for rounding, and only guide the search.
/// </summary>
internal abstract class Node(Decision[] decisions, SearchSpace space)
{
    public Decision[] Decisions => decisions;

    public SearchSpace Space => space;

    /// <summary>The bound of its best prices so far.</summary>
    public abstract double Bound { get; }

    /// <summary>A guess at the bound of the best prices that there are.</summary>
    public virtual double Estimate => Bound;

    /// <summary>A bound that is quick to find, and can be compared between a node and its sides.</summary>
    public virtual double Score => Bound;

    /// <summary>By cell: prices to look for schedules with.</summary>
    public abstract float[] Prices { get; }

    /// <summary>How much of each start the relaxation's solution makes.</summary>
    public virtual IEnumerable<(Placement Start, double Share)> Shares => [];

    /// <summary>Its best prices, each moved by no more than a precision.</summary>
    public abstract ProofNode ToLeaf(double precision);

    /// <summary>Takes one more step towards the best prices, where that might close it.</summary>
    /// <returns>False where it would not.</returns>
    public virtual bool Tighten() => false;

    /// <summary>Splits worth a trial, the most promising first, each decided the way that the solution leans.</summary>
    public abstract IEnumerable<Decision> Candidates();

    /// <summary>How far a side's score falls even where the split is a tie.</summary>
    public virtual double Tie(double slack) => Math.Max(0.02 * slack, 1e-6 * space.Scale);

    /// <summary>Prices one side of a split.</summary>
    /// <param name="decision">The side.</param>
    /// <param name="tooHigh">It may be given up once its score is sure to stay above this.</param>
    public abstract Node Side(Decision decision, double tooHigh);

    /// <summary>Hears of a side that has turned out to be a tie.</summary>
    public virtual void Learn(Node tie)
    {
    }

    /// <summary>It is done with, and its memory may serve another.</summary>
    public virtual void Release()
    {
    }
}
