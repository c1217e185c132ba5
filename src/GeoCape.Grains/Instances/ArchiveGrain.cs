using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Search;
using Orleans.Concurrency;

namespace GeoCape.Grains.Instances;

[StatelessWorker(1), Reentrant, GrainType("archive")]
internal sealed class ArchiveGrain(Documents documents, ProblemCache problems) : Grain, IArchiveGrain
{
    public Task Put(Definition[] definitions) => Tasks.ForEachAsync(definitions, async definition =>
    {
        var document = documents.Definition(definition.InstanceKey);
        if (!await document.ExistsAsync())
        {
            await document.WriteAsync(new StoredDefinition(definition.Json));
        }
    });

    public async Task<string?> GetInstance(string instanceKey) =>
        (await documents.Definition(instanceKey).ReadAsync())?.Instance;

    public async Task<ArchivedHistory> GetHistory(string instanceKey) =>
        new(await ReadAsync(instanceKey) is { Summary.Fault: null } stored
            ? [.. stored.Improvements.Select(one => new HistoryStep(one.Seconds, one.Strategy, one.Gain, one.Bound))]
            : []);

    public async Task<ArchivedResult?> GetResult(string instanceKey)
    {
        if (await ReadAsync(instanceKey) is not { Summary.Fault: null } stored)
        {
            return null;
        }

        var parts = await new ProofChunks(documents, instanceKey).ReadAsync(stored.Proof);
        var search = new InstanceSearch(
            await problems.GetAsync(instanceKey), stored.Options.ToOptions(),
                stored.ToSnapshot() with { Priced = parts });
        var result = search.ToResult(InstanceKey.HashOf(instanceKey));
        return new ArchivedResult(result with
        {
            StopReason = stored.Summary.Verdict ?? result.StopReason,
            Provenance = result.Provenance! with { Version = stored.Release },
        });
    }

    public async Task<InstanceSummary?> GetSummary(string instanceKey)
    {
        try
        {
            return (await ReadAsync(instanceKey))?.Summary;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private async Task<StoredSearch?> ReadAsync(string instanceKey) =>
        await documents.Search(instanceKey).ReadAsync() is { } stored
            ? await SearchUpgrade.ReviewAsync(await problems.GetAsync(instanceKey), stored)
            : null;
}
