using System.Net;
using GeoCape.Grains;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Status;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;

namespace GeoCape.Silo.Hosting;

/// <summary>A running silo, embedded or long-lived. Its cores wait for <see cref="StartCores"/>.</summary>
internal sealed class SiloHost : IAsyncDisposable
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(20);

    private readonly IHost host;
    private readonly SqliteGrainStorage? sqlite;

    private SiloHost(IHost host, SqliteGrainStorage? sqlite, SiloSettings settings) =>
        (this.host, this.sqlite, Settings) = (host, sqlite, settings);

    /// <summary>As given, with the ports that were chosen.</summary>
    public SiloSettings Settings { get; }

    public IServiceProvider Services => host.Services;

    public CampaignClient Campaigns => Services.GetRequiredService<CampaignClient>();

    public static async Task<SiloHost> StartAsync(SiloSettings settings, CancellationToken cancellation)
    {
        settings = settings with
        {
            SiloPort = Ports.Claim(settings.Listen, settings.SiloPort),
            GatewayPort = settings.GatewayPort is { } port ? Ports.Claim(settings.Listen, port) : null,
        };
        var sqlite = settings.Cluster is null ? new SqliteGrainStorage(settings.State?.Database) : null;
        IHost? host = null;
        try
        {
            host = settings.CreateHost(builder => AddSilo(builder, settings, sqlite));
            await host.StartAsync(cancellation);
            await (sqlite?.Opened ?? Task.CompletedTask);
            return new SiloHost(host, sqlite, settings);
        }
        catch
        {
            host?.Dispose();
            sqlite?.Dispose();
            throw;
        }
    }

    public void StartCores() => Services.GetRequiredService<CorePool>().Start();

    /// <summary>Hands in the cores' last offers, stores everything, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        await Services.GetRequiredService<CorePool>().StopAsync();
        using var patience = new CancellationTokenSource(LongestStop);
        await host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
        sqlite?.Dispose();
    }

    /// <summary>For a process about to exit with all its work stored: stopping Orleans would only cost time.</summary>
    public void Abandon()
    {
        Services.GetRequiredService<CorePool>().Dispose();
        sqlite?.Dispose();
    }

    private static void AddSilo(IHostApplicationBuilder builder, SiloSettings settings, SqliteGrainStorage? sqlite)
    {
        // An embedded silo has a cluster name that nobody else knows.
        var isEmbedded = settings is { Cluster: null, GatewayPort: null };
        builder.UseOrleans(silo =>
        {
            silo.Configure<SiloOptions>(options => options.SiloName = settings.Name ?? Environment.MachineName);
            silo.Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort) = (settings.Advertise, settings.SiloPort);
                endpoints.GatewayPort = settings.GatewayPort ?? 0;

                // Nobody connects to an embedded silo, so it can take any port, and never races another for one.
                endpoints.SiloListeningEndpoint = new IPEndPoint(settings.Listen, isEmbedded ? 0 : settings.SiloPort);
                endpoints.GatewayListeningEndpoint =
                    settings.GatewayPort is { } port ? new(settings.Listen, port) : null;
            });
            if (sqlite is not null)
            {
                silo.UseDevelopmentClustering(new IPEndPoint(settings.Advertise, settings.SiloPort));
                silo.Services.AddSingleton<IGrainStorage>(sqlite);
            }

            if (!isEmbedded)
            {
                AddPeers(silo, settings);
            }
        });
        HostDefaults.Apply(builder, isEmbedded ? Guid.NewGuid().ToString("N") : HostDefaults.ClusterId, settings.Log);
        builder.Services.AddGeoCapeGrains(settings.Cores).AddSingleton<CampaignClient>();

        // Under mutual TLS only a certificate admits a client, and Redis cannot ask for one.
        if (settings is { Cluster: { } cluster, Tls: null })
        {
            builder.Services.AddHostedService(
                services => new StatusDesk(cluster, services.GetRequiredService<CampaignClient>()));
        }
    }

    private static void AddPeers(ISiloBuilder silo, SiloSettings settings)
    {
        settings.Cluster?.Configure(silo);
        if (settings.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }

        silo.Services
            .AddSingleton<IFatalErrorHandler, EvictionHandler>()
            .AddSingleton<SiloTally>()
            .AddSingleton<IIncomingGrainCallFilter>(services => services.GetRequiredService<SiloTally>());
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // A lost silo is noticed in about ten seconds, also by the first silo to start after all were lost.
            membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(2.5);
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(5);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });
    }
}
