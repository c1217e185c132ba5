using System.Net;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GeoCape.Silo.Hosting;

/// <summary>Makes the host around a silo. It first passes its builder to <paramref name="addSilo"/>.</summary>
internal delegate IHost HostFactory(Action<IHostApplicationBuilder> addSilo);

/// <summary>How a silo runs. The defaults are an embedded one's: alone, in memory, silent, with no gateway.</summary>
internal sealed record SiloSettings(CoreSettings Cores)
{
    /// <summary>The cluster to join; null for a silo on its own.</summary>
    public RedisCluster? Cluster { get; init; }

    /// <summary>Where a silo on its own keeps its state; null for memory. The caller disposes it.</summary>
    public StateFolder? State { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The address at which other silos and clients reach this one.</summary>
    public IPAddress Advertise { get; init; } = IPAddress.Loopback;

    /// <summary>0 for any free port.</summary>
    public int SiloPort { get; init; }

    /// <summary>0 for any free port; null for no gateway.</summary>
    public int? GatewayPort { get; init; }

    public string? Name { get; init; }

    public MutualTls? Tls { get; init; }

    public ILoggerProvider? Log { get; init; }

    /// <summary>By default a bare host, so that nothing of ASP.NET Core is loaded unless it is wanted.</summary>
    public HostFactory CreateHost { get; init; } = addSilo =>
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        addSilo(builder);
        return builder.Build();
    };
}
