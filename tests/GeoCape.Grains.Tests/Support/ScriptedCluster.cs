using GeoCape.Grains.Workers;
using GeoCape.Silo.Storage;
using GeoCape.Solvers.Rounds;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using Orleans.TestingHost;

namespace GeoCape.Grains.Tests.Support;

/// <summary>An Orleans test cluster of two silos with one core each, whose rounds a test writes.</summary>
public sealed class ScriptedCluster : IAsyncLifetime
{
    private readonly SqliteGrainStorage sqlite = new(null);

    public ScriptedCluster()
    {
        Storage = new WatchedStorage(sqlite);
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureClient(client => client.Services.AddGeoCapeMessages());
        builder.ConfigureSilo((_, silo) => silo.Services
            .AddSingleton<IGrainStorage>(Storage)
            .AddGeoCapeGrains(new CoreSettings(1) { GivesWay = false, RunRound = round => Script(round) }));
        Orleans = builder.Build();
    }

    internal InProcessTestCluster Orleans { get; }

    internal WatchedStorage Storage { get; }

    internal Func<Round, RoundOutcome> Script { get; set; }

    internal IEnumerable<CorePool> Pools =>
        Orleans.Silos.Select(silo => silo.ServiceProvider.GetRequiredService<CorePool>());

    public async ValueTask InitializeAsync()
    {
        await Orleans.DeployAsync();
        Pools.ToList().ForEach(pool => pool.Start());
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Pools.Select(pool => pool.StopAsync()));
        await Orleans.DisposeAsync();
        sqlite.Dispose();
    }
}
