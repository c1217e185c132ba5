using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Grains.Storage;

/// <summary>What a checkpoint keeps of the proof, whose parts are in chunks. It does not grow with the tree.</summary>
/// <remarks>The last chunk is -1 while the tree has none.</remarks>
internal sealed record StoredProof(int Tree, bool IsWhole, long Prices, double Work, int LastChunk = -1)
{
    public static StoredProof Of(ProofLog log) => new(log.Tree, log.IsWhole, log.Prices, log.Work);

    public ProofLog ToLog() => new(Tree, IsWhole, Prices, Work);
}

/// <summary>The parts that were priced between two checkpoints, and the chunk before them, or -1.</summary>
internal sealed record StoredChunk(int Previous, StoredPart[] Parts) : StoredDocument;

internal sealed record StoredPart(
    StoredSubproblem Subproblem, double[][] Prices, StoredTour[]? Tours = null, int? States = null,
    double[]? RowPrices = null)
{
    public static StoredPart Of(PricedPart part) => new(
        StoredSubproblem.Of(new Subproblem(part.Decisions, part.Bound)),
        part.Prices,
        part.Tours?.Select(StoredTour.Of).ToArray(),
        part.States,
        part.RowPrices);

    public PricedPart ToPart() => new(Subproblem.ToSubproblem().Decisions, Prices, Subproblem.Bound)
    {
        Tours = Tours?.Select(tour => tour.ToTour()).ToArray(),
        States = States,
        RowPrices = RowPrices,
    };
}

/// <summary>The first two go by stretch.</summary>
internal sealed record StoredTour(int[] Slots, int[][][] Remembers, double[][] Prices)
{
    public static StoredTour Of(Tour tour) => new(
        [.. tour.Stretches.Select(stretch => stretch.Slots)],
        [.. tour.Stretches.Select(stretch => stretch.Remembers)],
        tour.Prices);

    public Tour ToTour() => new([.. Slots.Zip(Remembers, (slots, lists) => new Stretch(slots, lists))], Prices);
}
