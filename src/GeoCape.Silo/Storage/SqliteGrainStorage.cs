using System.Collections.Concurrent;
using System.Globalization;
using GeoCape.Grains.Storage;
using Orleans.Storage;

namespace GeoCape.Silo.Storage;

/// <summary>Grain storage for one machine. Writes that arrive together share one transaction, and one flush.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const int MostInTransaction = 500;

    private readonly BlockingCollection<(RowChange Change, TaskCompletionSource<bool> Applied)> pending = [];
    private readonly TaskCompletionSource<SqliteStore> opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Thread writer;

    /// <summary>Opens the database in the background, while the silo starts.</summary>
    /// <param name="path">The database file; null keeps everything in memory.</param>
    public SqliteGrainStorage(string? path)
    {
        writer = new Thread(() => Run(path)) { IsBackground = true, Name = "SQLite" };
        writer.Start();
    }

    /// <summary>Fails with the reason why the database cannot be opened.</summary>
    public Task Opened => opened.Task;

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var row = (await opened.Task).Read(grainId.ToString());
        grainState.State = (T)(object)new RawJson { Bytes = row?.Json };
        grainState.ETag = row?.Tag.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = row is not null;
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var tag = await ChangeAsync(grainId, grainState.ETag, ((RawJson)(object)grainState.State!).Bytes);
        (grainState.ETag, grainState.RecordExists) = ((tag + 1).ToString(CultureInfo.InvariantCulture), true);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await ChangeAsync(grainId, grainState.ETag, null);
        (grainState.ETag, grainState.RecordExists) = (null, false);
    }

    public void Dispose()
    {
        pending.CompleteAdding();
        writer.Join();
    }

    private async Task<long> ChangeAsync(GrainId id, string? etag, byte[]? json)
    {
        await opened.Task;
        long? tag = etag is null ? null : long.Parse(etag, CultureInfo.InvariantCulture);
        var applied = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        pending.Add((new RowChange(id.ToString(), tag, json), applied));
        return await applied.Task
            ? tag ?? 0
            : throw new InconsistentStateException($"{id} was changed by another writer");
    }

    private void Run(string? path)
    {
        try
        {
            using var store = new SqliteStore(path);
            opened.SetResult(store);
            while (pending.TryTake(out var first, Timeout.Infinite))
            {
                var batch = new[] { first }.ToList();
                while (batch.Count < MostInTransaction && pending.TryTake(out var next))
                {
                    batch.Add(next);
                }

                Commit(store, batch);
            }
        }
        catch (Exception failure)
        {
            opened.TrySetException(failure);
        }
    }

    private static void Commit(SqliteStore store, List<(RowChange Change, TaskCompletionSource<bool> Applied)> batch)
    {
        try
        {
            foreach (var (write, applied) in batch.Zip(store.Write(batch.Select(write => write.Change))))
            {
                write.Applied.SetResult(applied);
            }
        }
        catch (Exception failure)
        {
            batch.ForEach(write => write.Applied.TrySetException(failure));
        }
    }
}
