using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Proofs;

/// <summary>
/// A tree whose leaves cover every schedule, written as a list so that no depth can overflow a stack. A split is
/// followed by the side on which no observation matches it, and then by the side on which one does.
/// </summary>
internal sealed record Proof(IReadOnlyList<ProofNode> Nodes);

/// <summary>A split, or with prices a leaf.</summary>
internal sealed record ProofNode
{
    /// <summary>A split's observation; with <see cref="Last"/>, only its scene and its slot count.</summary>
    public Observation? Split { get; init; }

    /// <summary>Any observation of the scene that starts from the split's slot to this one matches.</summary>
    public int? Last { get; init; }

    /// <summary>Prices by slot: one row for all instruments, a row for each, or a row for each setup group.</summary>
    public double[][]? Prices { get; init; }

    /// <summary>The budgets' prices, and then the requests'. Missing ones are 0.</summary>
    public double[]? RowPrices { get; init; }

    /// <summary>What a leaf may have besides its prices.</summary>
    public Tour[]? Tours { get; init; }

    /// <summary>A leaf may also say that so many states suffice for <see cref="BestSchedule"/>.</summary>
    public int? States { get; init; }
}
