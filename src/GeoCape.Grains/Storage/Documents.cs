using System.Buffers;
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using GeoCape.Grains.Events;
using GeoCape.Grains.Waiting;
using Orleans.Storage;

namespace GeoCape.Grains.Storage;

/// <summary>Names everything that is stored. These names, like the contents, must never change.</summary>
internal sealed class Documents(IGrainStorage storage, SiloEvents events, SiloHealth? health = null)
{
    public Document<StoredRegistry> Registry() => Open("registry", "campaigns", StoredJson.Default.StoredRegistry);

    public Document<StoredCampaign> Campaign(string name) => Open("campaign", name, StoredJson.Default.StoredCampaign);

    public Document<StoredHoldings> Holdings(string campaign) =>
        Open("holdings", campaign, StoredJson.Default.StoredHoldings);

    public Document<StoredPage> Page(string campaign, int page) =>
        Open("page", $"{campaign}/{page}", StoredJson.Default.StoredPage);

    public Document<StoredDefinition> Definition(string instanceKey) =>
        Open("definition", instanceKey, StoredJson.Default.StoredDefinition);

    public Document<StoredSearch> Search(string instanceKey) =>
        Open("search", instanceKey, StoredJson.Default.StoredSearch);

    public Document<StoredChunk> Chunk(string instanceKey, int number) =>
        Open("proof", $"{instanceKey}/{number}", StoredJson.Default.StoredChunk);

    private Document<T> Open<T>(string kind, string key, JsonTypeInfo<T> shape)
        where T : StoredDocument => new(storage, events, health, kind, GrainId.Create(kind, key), shape);
}

/// <summary>One stored JSON document. A write fails if another has written it since it was last read here.</summary>
/// <remarks>
/// Throws <see cref="InconsistentStateException"/> for that, and <see cref="StorageException"/> otherwise.
/// </remarks>
internal sealed class Document<T>(
    IGrainStorage storage, SiloEvents events, SiloHealth? health, string kind, GrainId id, JsonTypeInfo<T> shape)
    where T : StoredDocument
{
    private readonly GrainState<RawJson> state = new();
    private Task changing = Task.CompletedTask;
    private bool wasRead;

    /// <exception cref="InvalidDataException">The document is damaged, or of a later version.</exception>
    public async Task<T?> ReadAsync()
    {
        var json = await LoadAsync();
        try
        {
            return json is null ? null
                : VersionOf(json) <= StoredDocument.CurrentVersion ? JsonSerializer.Deserialize(json, shape)
                : throw new InvalidDataException($"the stored {id} was written by a later version of geocape");
        }
        catch (JsonException damage)
        {
            throw new InvalidDataException($"the stored {id} is damaged: {damage.Message}", damage);
        }
    }

    public async Task<bool> ExistsAsync() => await LoadAsync() is not null;

    /// <summary>Whether nobody else has written or deleted it since it was last read or written here.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        while (true)
        {
            var (change, stored) = (changing, new GrainState<RawJson>());
            await change.EndsWithin(Timeout.InfiniteTimeSpan);
            await Guard("read", storage.ReadStateAsync(kind, id, stored));
            if (change == changing)
            {
                return stored.RecordExists == state.RecordExists && (!stored.RecordExists || stored.ETag == state.ETag);
            }
        }
    }

    public async Task WriteAsync(T value)
    {
        if (!wasRead)
        {
            await LoadAsync();
        }

        var json = Serialize(value);
        state.State = new RawJson { Bytes = json };
        await (changing = Guard("write", storage.WriteStateAsync(kind, id, state), health));
        state.State = null!;
        health?.Writes.Succeed();
        events.OnWrote(json.Length);
    }

    public async Task DeleteAsync()
    {
        if (await ExistsAsync())
        {
            await (changing = Guard("delete from", storage.ClearStateAsync(kind, id, state)));
            wasRead = false;
        }
    }

    /// <summary>The version comes first, so that a later one is recognised whatever follows it.</summary>
    private static int VersionOf(byte[] json)
    {
        var reader = new Utf8JsonReader(json);
        return reader.Read() && reader.Read() && reader.Read() && reader.TokenType == JsonTokenType.Number
            && reader.TryGetInt32(out var version) ? version : throw new JsonException("it has no version");
    }

    private static async Task Guard(string action, Task access, SiloHealth? told = null)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            await access;
        }
        catch (Exception failure) when (failure is not InconsistentStateException)
        {
            var cause = failure is StorageException
                ? failure.Message
                : StorageException.RedisCause(failure) ?? failure.GetBaseException().Message;
            told?.WriteFailed(cause, Stopwatch.GetElapsedTime(started));
            throw failure as StorageException ?? new StorageException($"cannot {action} the store: {cause}");
        }
    }

    /// <summary>Into a buffer of its own, as the serializer's pool would keep a large one.</summary>
    private byte[] Serialize(T value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        JsonSerializer.Serialize(writer, value, shape);
        return buffer.WrittenSpan.ToArray();
    }

    private async Task<byte[]?> LoadAsync()
    {
        await Guard("read", storage.ReadStateAsync(kind, id, state));
        var json = state.RecordExists ? state.State?.Bytes : null;
        (state.State, wasRead) = (null!, true);
        return json;
    }
}
