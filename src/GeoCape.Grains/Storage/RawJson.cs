using Orleans.Storage;

namespace GeoCape.Grains.Storage;

/// <summary>The only kind of state that grain storage is given: finished JSON, with no CLR type names in it.</summary>
internal sealed class RawJson
{
    public byte[]? Bytes { get; init; }

    public static IGrainStorageSerializer Serializer { get; } = new Unchanged();

    private sealed class Unchanged : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new(((RawJson)(object)input!).Bytes!);

        public T Deserialize<T>(BinaryData input) => (T)(object)new RawJson { Bytes = input.ToArray() };
    }
}
