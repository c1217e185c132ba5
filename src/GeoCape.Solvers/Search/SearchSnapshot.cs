using GeoCape.Core.Results;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>All that a search needs to go on after a restart. Every number in it is finite.</summary>
internal sealed record SearchSnapshot
{
    public required Knowledge Knowledge { get; init; }

    /// <summary>The solving time used so far.</summary>
    public required double Seconds { get; init; }

    public required StrategyRecord[] Strategies { get; init; }

    public required Subproblem[] Open { get; init; }

    /// <summary>Null where no prices were kept for the parts that are not open.</summary>
    public ProofLog? Proof { get; init; }

    /// <summary>The priced parts that the search holds: all of them, unless a store has taken some.</summary>
    public PricedPart[] Priced { get; init; } = [];

    public required Improvement[] Improvements { get; init; }

    public required string[] Notes { get; init; }
}
