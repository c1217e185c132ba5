using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>What the user knows at the moment of replanning, besides the new forecast.</summary>
/// <param name="Now">The first slot that is still to be planned.</param>
internal sealed record ReplanRequest(int Now)
{
    /// <summary>Past observations that yielded nothing, each by its scene and any slot that it occupies.</summary>
    public IReadOnlyList<Observation> Failed { get; init; } = [];

    /// <summary>Future observations that the plan must hold.</summary>
    public IReadOnlyList<Observation> Pins { get; init; } = [];

    public IReadOnlyList<SlotRange> Blocks { get; init; } = [];
}
