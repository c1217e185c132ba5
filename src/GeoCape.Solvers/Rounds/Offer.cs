using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Rounds;

/// <summary>What a strategy has found. The owner rechecks schedules and prices, and keeps what is better.</summary>
internal sealed record Offer
{
    /// <summary>A whole schedule in any order, the fixed observations included.</summary>
    public Placement[]? Schedule { get; init; }

    /// <summary>An upper bound on every schedule of the whole instance, with solver tolerances already added.</summary>
    public double? Bound { get; init; }

    public double[]? Prices { get; init; }

    public double[]? GroupPrices { get; init; }

    /// <summary>A proof of one leaf, with tours or states.</summary>
    public ProofNode? Leaf { get; init; }

    /// <summary>What the checker makes of those prices, where that takes too long for the owner to repeat.</summary>
    public double? PriceBound { get; init; }
}
