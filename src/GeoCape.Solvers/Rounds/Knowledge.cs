using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Rounds;

/// <summary>The best that is known of an instance. Its arrays are never changed.</summary>
internal sealed record Knowledge
{
    /// <summary>Grows with every change.</summary>
    public required long Version { get; init; }

    /// <summary>The incumbent, by slot: checked, and at first only the fixed observations.</summary>
    public required Placement[] Schedule { get; init; }

    public required double Gain { get; init; }

    /// <summary>Proven, finite, and rounded down to the gain step.</summary>
    public required double Bound { get; init; }

    /// <summary>
    /// The certificate with the lowest bound so far: prices by instrument and slot, one instrument after another, and
    /// then those of the rows that are not slots.
    /// </summary>
    public double[]? Prices { get; init; }

    /// <summary>Its bound before rounding; null where it has not been checked.</summary>
    public double? PriceBound { get; init; }

    /// <summary>With setups, the best prices by group, laid out alike.</summary>
    public double[]? GroupPrices { get; init; }

    public double? GroupBound { get; init; }

    /// <summary>
    /// The bound of the best <see cref="Offer.Leaf"/>. It is large and no worker needs it, so the tree has it.
    /// </summary>
    public double? LeafBound { get; init; }
}
