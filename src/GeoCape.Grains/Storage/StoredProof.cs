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

internal sealed record StoredPart(StoredSubproblem Subproblem, double[][] Prices)
{
    public static StoredPart Of(PricedPart part) =>
        new(StoredSubproblem.Of(new Subproblem(part.Decisions, part.Bound)), part.Prices);

    public PricedPart ToPart() => new(Subproblem.ToSubproblem().Decisions, Prices, Subproblem.Bound);
}
