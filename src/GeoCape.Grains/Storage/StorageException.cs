namespace GeoCape.Grains.Storage;

/// <summary>The store is full or out of reach. What it already holds is intact.</summary>
[GenerateSerializer, Alias("geocape.StorageException")]
internal sealed class StorageException(string message) : Exception(message);
