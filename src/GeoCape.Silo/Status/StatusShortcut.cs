using System.Text.Json;
using GeoCape.Silo.Storage;
using StackExchange.Redis;

namespace GeoCape.Silo.Status;

/// <summary>A query, and the channel on which its asker listens.</summary>
internal sealed record StatusRequest(StatusQuery Query, Guid Asker);

/// <summary>
/// Puts a query to one silo's <see cref="StatusResponder"/> over Redis channels, in a fraction of the time that an
/// Orleans client takes to start. It carries only plain answers: the grains are asked for all else, errors included.
/// </summary>
internal static class StatusShortcut
{
    /// <summary>A silo that is frozen still has its channel.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static RedisChannel Responder(RedisCluster cluster, string id) => Channel(cluster, $"desk/{id}");

    public static RedisChannel Asker(RedisCluster cluster, Guid id) => Channel(cluster, $"asker/{id:N}");

    /// <returns>Null when no silo gives an answer this way.</returns>
    /// <exception cref="Grains.Storage.StorageException">Redis cannot be used.</exception>
    public static async Task<StatusAnswer?> AskAsync(
        RedisCluster cluster, StatusQuery query, CancellationToken cancellation)
    {
        await using var connection = await cluster.ConnectAsync().WaitAsync(cancellation);
        try
        {
            var reply = await CallAsync(cluster, connection, query).WaitAsync(Patience, cancellation);
            return reply is [_, ..] ? JsonSerializer.Deserialize(reply, StatusJson.Default.StatusAnswer) : null;
        }
        catch (Exception failure)
            when (failure is RedisException or RedisCommandException or TimeoutException or JsonException)
        {
            return null;
        }
    }

    private static async Task<byte[]?> CallAsync(
        RedisCluster cluster, ConnectionMultiplexer connection, StatusQuery query)
    {
        var responders = await connection.GetServers()[0].SubscriptionChannelsAsync(Responder(cluster, "*"));
        if (responders.Length == 0)
        {
            return null;
        }

        var (channels, request) = (connection.GetSubscriber(), new StatusRequest(query, Guid.NewGuid()));
        var replies = await channels.SubscribeAsync(Asker(cluster, request.Asker));
        var listeners = await channels.PublishAsync(
            responders[Random.Shared.Next(responders.Length)],
            JsonSerializer.SerializeToUtf8Bytes(request, StatusJson.Default.StatusRequest));
        return listeners > 0 ? (byte[]?)(await replies.ReadAsync()).Message : null;
    }

    /// <summary>Channels are shared by all of a server's databases, and so by all its clusters.</summary>
    private static RedisChannel Channel(RedisCluster cluster, string name) =>
        RedisChannel.Literal($"geocape/{cluster.Database}/status/1/{name}");
}
