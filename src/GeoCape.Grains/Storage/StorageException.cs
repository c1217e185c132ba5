namespace GeoCape.Grains.Storage;

/// <summary>The store is full or out of reach. What it already holds is intact.</summary>
[GenerateSerializer, Alias("geocape.StorageException")]
internal sealed class StorageException(string message) : Exception(message)
{
    private static readonly (string Sign, string Cause)[] RedisFailures =
    [
        ("OOM command", "Redis has reached its maxmemory"),
        ("MISCONF", "Redis cannot write to its disk (is it full?)"),
        ("READONLY", "Redis is a read-only replica"),
        ("LOADING", "Redis is still loading its data"),
        ("NOPERM", "Redis's access list does not allow this user all that geocape needs"),
        ("RedisConnectionException", "Redis is out of reach"),
        ("RedisTimeoutException", "Redis does not answer"),
    ];

    /// <summary>A Redis failure in a few words; null for any other. Orleans passes these on only as text.</summary>
    public static string? RedisCause(Exception failure) =>
        Array.Find(RedisFailures, known => failure.Message.Contains(known.Sign, StringComparison.Ordinal)).Cause;
}
