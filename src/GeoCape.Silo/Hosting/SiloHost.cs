using System.Net;
using GeoCape.Core;
using GeoCape.Grains;
using GeoCape.Grains.Events;
using GeoCape.Grains.Waiting;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Membership;
using GeoCape.Silo.Status;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.MembershipService;
using Orleans.Storage;

namespace GeoCape.Silo.Hosting;

/// <summary>A running silo, embedded or long-lived. Its cores wait for <see cref="StartCores"/>.</summary>
internal sealed class SiloHost : IAsyncDisposable
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(15);

    /// <summary>Where a stop has nothing to save, or nowhere to save it.</summary>
    private static readonly TimeSpan ShortStop = TimeSpan.FromSeconds(2);

    private readonly IHost host;
    private readonly SqliteGrainStorage? sqlite;

    private SiloHost(IHost host, SqliteGrainStorage? sqlite, SiloSettings settings) =>
        (this.host, this.sqlite, Settings) = (host, sqlite, settings);

    /// <summary>As given, with the ports that were chosen.</summary>
    public SiloSettings Settings { get; }

    public IServiceProvider Services => host.Services;

    public CampaignClient Campaigns => Services.GetRequiredService<CampaignClient>();

    /// <summary>Once disposed: whether it stored its work and left in good order.</summary>
    public bool HasHandedOver { get; private set; }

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
            await host.StartAsync(cancellation).WaitAsync(cancellation);
            await (sqlite?.Opened ?? Task.CompletedTask);
            return new SiloHost(host, sqlite, settings);
        }
        catch (Exception failure)
        {
            await Task.Run(() => host?.Dispose(), CancellationToken.None).EndsWithin(ShortStop);
            sqlite?.Dispose();
            if (failure.GetBaseException() is OrleansClusterConnectivityCheckFailedException)
            {
                var advice = EvictionHandler.JoinAdvice(new IPEndPoint(settings.Advertise, settings.SiloPort));
                throw new IOException($"this silo could not join the cluster: {advice}", failure);
            }

            throw;
        }
    }

    public void StartCores() => Services.GetRequiredService<CorePool>().Start();

    /// <summary>Hands in the cores' last offers, stores everything, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        var (cores, health) = (Services.GetRequiredService<CorePool>(), Services.GetRequiredService<SiloHealth>());
        await cores.StopAsync();

        // Orleans heeds no token while it tries to write its farewell, which it does for two minutes.
        var patience = health.Contact.IsOn ? ShortStop : LongestStop;
        var stopped = Task.Run(async () =>
        {
            using var limit = new CancellationTokenSource(patience);
            await host.StopAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        });
        HasHandedOver = await stopped.EndsWithin(patience);
        if (!HasHandedOver)
        {
            cores.Dispose();
        }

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
            var label = new SiloLabel(settings.Name ?? Environment.MachineName, ProductVersion.Text);
            silo.Configure<SiloOptions>(options => options.SiloName = label.ToString());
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
                services => new StatusResponder(cluster, services.GetRequiredService<CampaignClient>()));
        }
    }

    private static void AddPeers(ISiloBuilder silo, SiloSettings settings)
    {
        if (settings.Cluster is { } cluster)
        {
            cluster.Configure(silo);
            silo.Services.AddSingleton(cluster)
                .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, MembershipMonitor>();
        }

        if (settings.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }

        silo.Services
            .AddSingleton<EvictionHandler>()
            .AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<EvictionHandler>())
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(
                services => services.GetRequiredService<EvictionHandler>())
            .AddSingleton<SiloCounters>()
            .AddSingleton<IIncomingGrainCallFilter>(services => services.GetRequiredService<SiloCounters>());
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // A lost silo is noticed in about ten seconds, also by the first silo to start after all were lost.
            membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(2.5);
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(3);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
            membership.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);

            // Calls take no detour, so neither may probes. A vote that is not renewed was about a fault that is over.
            membership.EnableIndirectProbes = false;
            membership.DeathVoteExpirationTimeout = TimeSpan.FromSeconds(12);
        });
    }
}
