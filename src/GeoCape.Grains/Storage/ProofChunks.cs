using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Storage;

/// <summary>
/// One instance's proof in the store. Chunks are numbered without gaps and never rewritten. Each names the one before,
/// so one whose checkpoint was lost with its silo is simply passed over.
/// </summary>
internal sealed class ProofChunks(Documents documents, string instanceKey)
{
    /// <summary>Stores some parts, and returns what the checkpoint that counts on them must hold.</summary>
    public async Task<StoredProof> AppendAsync(StoredProof? before, StoredProof now, PricedPart[] parts)
    {
        var previous = before?.Tree == now.Tree ? before.LastChunk : -1;
        if (parts is [])
        {
            return now with { LastChunk = previous };
        }

        var (number, free) = await FirstFreeAsync(previous + 1);
        await free.WriteAsync(new StoredChunk(previous, [.. parts.Select(StoredPart.Of)]));
        return now with { LastChunk = number };
    }

    /// <exception cref="InvalidDataException">A chunk is missing or damaged.</exception>
    public async Task<PricedPart[]> ReadAsync(StoredProof? proof)
    {
        var chunks = new StoredChunk?[(proof?.LastChunk ?? -1) + 1];
        await Tasks.ForEachAsync(Enumerable.Range(0, chunks.Length), async at =>
            chunks[at] = await Open(at).ReadAsync());
        var chain = new Stack<StoredChunk>();
        for (var number = chunks.Length - 1; number >= 0; number = chain.Peek().Previous)
        {
            chain.Push(chunks[number] is { } chunk && chunk.Previous < number
                ? chunk
                : throw new InvalidDataException("a part of the proof is missing from the store"));
        }

        return [.. chain.SelectMany(chunk => chunk.Parts).Select(part => part.ToPart())];
    }

    /// <summary>From the last down, so that a deletion that is cut short leaves no gap to hide the rest.</summary>
    public async Task DeleteAsync()
    {
        for (var number = (await FirstFreeAsync(0)).Number - 1; number >= 0; number--)
        {
            await Open(number).DeleteAsync();
        }
    }

    private async Task<(int Number, Document<StoredChunk> Document)> FirstFreeAsync(int from)
    {
        for (var number = from; ; number++)
        {
            if (Open(number) is var document && !await document.ExistsAsync())
            {
                return (number, document);
            }
        }
    }

    private Document<StoredChunk> Open(int number) => documents.Chunk(instanceKey, number);
}
