using System.Collections.Concurrent;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Storage;
using Orleans.Storage;

namespace GeoCape.Grains.Tests.Support;

/// <summary>A real SQLite store that notes what is written to it, and can be made to refuse.</summary>
internal sealed class WatchedStorage(SqliteGrainStorage store) : IGrainStorage
{
    private volatile bool isFull;
    private volatile bool isUnreadable;
    private int refusals;

    public bool IsFull { get => isFull; set => isFull = value; }

    public bool IsUnreadable { get => isUnreadable; set => isUnreadable = value; }

    /// <summary>A kind of document whose writes fail, as they do on just one silo.</summary>
    public string RefusedKind { get; set; }

    public int Refusals => refusals;

    public ConcurrentQueue<(string Key, int Bytes)> Writes { get; } = [];

    public ConcurrentDictionary<string, bool> Keys { get; } = [];

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        IsUnreadable
            ? Task.FromException(new IOException("no answer"))
            : store.ReadStateAsync(stateName, grainId, grainState);

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (IsFull || stateName == RefusedKind)
        {
            Interlocked.Increment(ref refusals);
            throw new IOException("no space left");
        }

        await store.WriteStateAsync(stateName, grainId, grainState);
        Writes.Enqueue((grainId.ToString(), ((RawJson)(object)grainState.State).Bytes.Length));
        Keys[grainId.ToString()] = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await store.ClearStateAsync(stateName, grainId, grainState);
        Keys.TryRemove(grainId.ToString(), out _);
    }
}
