using System.Text;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Storage;
using Orleans.Storage;

namespace GeoCape.Grains.Tests.Storage;

public sealed class DocumentTests : IDisposable
{
    private readonly SqliteGrainStorage storage = new(null);

    private Documents Documents => new(storage, new SiloEvents());

    [Fact]
    public async Task Of_two_activations_only_the_first_to_write_succeeds()
    {
        var (first, second) = (Documents.Registry(), Documents.Registry());
        await Task.WhenAll(first.ReadAsync(), second.ReadAsync());

        await first.WriteAsync(new StoredRegistry(new() { ["first"] = 0 }));

        await Assert.ThrowsAsync<InconsistentStateException>(() => second.WriteAsync(new StoredRegistry([])));
        Assert.Equal(0, (await second.ReadAsync()).Priorities["first"]);
    }

    [Fact]
    public async Task A_document_is_current_until_another_creates_writes_or_deletes_it()
    {
        var (own, other) = (Documents.Registry(), Documents.Registry());
        Func<Task> write = () => other.WriteAsync(new StoredRegistry([]));
        foreach (var change in new[] { write, write, other.DeleteAsync })
        {
            await own.ReadAsync();
            Assert.True(await own.IsCurrentAsync());
            await change();
            Assert.False(await own.IsCurrentAsync());
        }

        await own.ReadAsync();
        var writing = own.WriteAsync(new StoredRegistry([]));
        Assert.True(await own.IsCurrentAsync());
        await writing;
    }

    [Theory]
    [InlineData("""{"version":2,"priorities":"of another shape"}""", "was written by a later version")]
    [InlineData("""{"version":1}""", "is damaged")]
    [InlineData("""{"priorities":{}}""", "is damaged")]
    [InlineData("""{"version":1,"prior""", "is damaged")]
    public async Task A_document_that_cannot_be_trusted_is_refused(string json, string cause)
    {
        var state = new GrainState<RawJson>(new RawJson { Bytes = Encoding.UTF8.GetBytes(json) });
        await storage.WriteStateAsync("registry", GrainId.Create("registry", "campaigns"), state);

        var refusal = await Assert.ThrowsAsync<InvalidDataException>(Documents.Registry().ReadAsync);

        Assert.Contains($"registry/campaigns {cause}", refusal.Message, StringComparison.Ordinal);
    }

    public void Dispose() => storage.Dispose();
}
