using System.Text.Json;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace GeoCape.Silo.Status;

/// <summary>A silo's end of the <see cref="StatusShortcut"/>. An empty reply sends the asker to the grains.</summary>
internal sealed class StatusResponder(RedisCluster cluster, CampaignClient campaigns) : IHostedService
{
    /// <summary>By default Redis drops a listener that has more than this waiting for it.</summary>
    private const int LongestReply = 8 << 20;

    private ConnectionMultiplexer? connection;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        connection = await ConnectionMultiplexer.ConnectAsync(cluster.Patient());
        var channels = connection.GetSubscriber();

        // Redis may refuse this user its channels; the silo then does without a responder.
        await ((Task)channels.SubscribeAsync(
                StatusShortcut.Responder(cluster, $"{Guid.NewGuid():N}"),
                (_, message) => ServeAsync(channels, message).Ignore()))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        connection?.CloseAsync(allowCommandsToComplete: false) ?? Task.CompletedTask;

    private async Task ServeAsync(ISubscriber channels, RedisValue message)
    {
        var (query, asker) = JsonSerializer.Deserialize((byte[]?)message, StatusJson.Default.StatusRequest)!;
        byte[] reply = [];
        try
        {
            using var patience = new CancellationTokenSource(StatusShortcut.Patience);
            var answer = await query.AskAsync(campaigns, patience.Token);
            reply = JsonSerializer.SerializeToUtf8Bytes(answer, StatusJson.OneLine.StatusAnswer);
        }
        finally
        {
            await channels.PublishAsync(
                StatusShortcut.Asker(cluster, asker), reply.Length <= LongestReply ? reply : RedisValue.EmptyString);
        }
    }
}
