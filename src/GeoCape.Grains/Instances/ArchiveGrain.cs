using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Search;
using Orleans.Concurrency;

namespace GeoCape.Grains.Instances;

[StatelessWorker(1), Reentrant, GrainType("archive")]
internal sealed class ArchiveGrain(Documents documents, ProblemCache problems, MemoryBudget memory)
    : Grain, IArchiveGrain
{
    public Task Put(Definition[] definitions) => Tasks.ForEachAsync(definitions, async definition =>
    {
        memory.RequireRoomFor(definition.Json.Length, "an instance");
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
            ? [.. stored.Improvements.Select(step =>
                new HistoryStep(step.Seconds, step.Strategy, step.Gain, step.Bound, step.CoreSeconds))]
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
            Provenance = result.Provenance! with { Version = stored.Release, CoreSeconds = stored.Summary.CoreSeconds },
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

    private async Task<StoredSearch?> ReadAsync(string instanceKey)
    {
        var stored = await documents.Search(instanceKey).ReadAsync();
        return SearchUpgrade.IsDue(stored)
            ? await SearchUpgrade.ReviewAsync(await problems.GetAsync(instanceKey), stored)
            : stored;
    }
}
