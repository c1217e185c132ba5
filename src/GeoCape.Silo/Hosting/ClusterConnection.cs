using System.Net;
using GeoCape.Core;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace GeoCape.Silo.Hosting;

/// <summary>Where a client finds its silos: through a cluster's Redis, or else at one silo's gateway.</summary>
internal sealed record ClusterAddress(RedisCluster? Cluster, IPEndPoint Gateway, MutualTls? Tls = null);

/// <summary>An Orleans client of a running silo or cluster.</summary>
internal sealed class ClusterConnection : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly IHost host;

    private ClusterConnection(IHost host) => this.host = host;

    public CampaignClient Campaigns => host.Services.GetRequiredService<CampaignClient>();

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <exception cref="IOException">No silo answers.</exception>
    public static async Task<ClusterConnection> OpenAsync(ClusterAddress address, CancellationToken cancellation)
    {
        var inspection = address.Cluster is { } redis ? CheckAsync(redis) : Task.CompletedTask;
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            if (address.Cluster is { } cluster)
            {
                cluster.Configure(client);
            }
            else
            {
                client.UseStaticClustering(address.Gateway);
            }

            if (address.Tls is { } tls)
            {
                client.UseTls(tls.Configure);
            }

            client.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));

            // In a cluster, the gateway that was tried may be a silo that has just been lost.
            var triesLeft = address.Cluster is null ? 0 : 3;
            client.UseConnectionRetryFilter(async (_, giveUp) =>
            {
                await Task.Delay(triesLeft > 0 ? 500 : 0, giveUp);
                return triesLeft-- > 0;
            });
        });
        HostDefaults.Apply(builder, HostDefaults.ClusterId, null);
        builder.Services.AddSingleton<CampaignClient>();
        var host = builder.Build();
        await inspection;
        try
        {
            await host.StartAsync(cancellation).WaitAsync(Patience, cancellation);
            return new ClusterConnection(host);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            var place =
                address.Cluster is { } cluster ? $"in the cluster on Redis at {cluster}" : $"at {address.Gateway}";
            throw new IOException(
                $"no silo answers {place}; start one with 'geocape silo', or check the address and the TLS options; "
                + $"it must be of this release, {ProductVersion.Text}"
                + (address.Cluster is null ? ", and reached at the very gateway that its log announces" : ""),
                failure);
        }
    }

    /// <summary>Drops the links at once: a client holds nothing that a graceful stop would save.</summary>
    public void Dispose() => host.StopAsync(new CancellationToken(canceled: true)).Ignore();

    private static async Task CheckAsync(RedisCluster redis) => await (await redis.ConnectAsync()).DisposeAsync();
}
