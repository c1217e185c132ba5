using GeoCape.Core.Rules;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Storage;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Tests.Storage;

public sealed class ProofChunksTests : IDisposable
{
    private static readonly StoredProof Tree = new(0, true, 0, 0);

    private readonly SqliteGrainStorage storage = new(null);

    private Documents Documents => new(storage, new SiloEvents());

    private ProofChunks Chunks => new(Documents, "campaign/hash");

    [Fact]
    public async Task A_chunk_whose_checkpoint_was_lost_is_passed_over_and_still_deleted()
    {
        var first = await Chunks.AppendAsync(null, Tree, [Part(1), Part(2)]);
        await Chunks.AppendAsync(first, Tree, [Part(3)]);
        var idle = await Chunks.AppendAsync(first, Tree, []);
        var last = await Chunks.AppendAsync(idle, Tree, [Part(4)]);

        var parts = await Chunks.ReadAsync(last);
        await Chunks.DeleteAsync();

        Assert.Equivalent(new[] { Part(1), Part(2), Part(4) }, parts, strict: true);
        for (var number = 0; number < 3; number++)
        {
            Assert.False(await Documents.Chunk("campaign/hash", number).ExistsAsync());
        }
    }

    [Fact]
    public async Task A_tree_that_is_begun_again_has_none_of_the_earlier_parts()
    {
        var first = await Chunks.AppendAsync(null, Tree, [Part(1)]);

        var second = await Chunks.AppendAsync(first, Tree with { Tree = 1 }, [Part(2)]);

        Assert.Equal(2, Assert.Single(await Chunks.ReadAsync(second)).Bound);
    }

    public void Dispose() => storage.Dispose();

    private static PricedPart Part(int mark) =>
        new([new Decision(new Placement(0, mark), true, 3)], [[0.5, mark]], mark);
}
