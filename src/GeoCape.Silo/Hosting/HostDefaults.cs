using GeoCape.Core;
using GeoCape.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Serialization.Configuration;
using Orleans.Statistics;

namespace GeoCape.Silo.Hosting;

/// <summary>What silos and clients have in common.</summary>
internal static class HostDefaults
{
    private const string ServiceId = "geocape";

    /// <summary>Orleans refuses a link from another cluster, so no two releases ever call one another.</summary>
    public static string ClusterId { get; } = $"{ServiceId}-{ProductVersion.Text}";

    public static void Apply(IHostApplicationBuilder builder, string clusterId, ILoggerProvider? log)
    {
        builder.Logging.ClearProviders().SetMinimumLevel(log is null ? LogLevel.None : LogLevel.Information);
        if (log is not null)
        {
            builder.Logging.AddProvider(log);
        }

        builder.Services
            .AddGeoCapeMessages()
            .AddSingleton<IHostLifetime, CallerLifetime>()

            // Every silo is meant to be fully loaded, so its load says nothing, and sampling it slows the start.
            .AddSingleton<IEnvironmentStatisticsProvider, NoStatistics>()
            .AddSingleton<PlacementStrategy, RandomPlacement>()
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (clusterId, ServiceId))

            // The tests send every message between processes; checking the types again at each start only costs time.
            .Configure<TypeManifestOptions>(manifest => manifest.EnableConfigurationAnalysis = false);
    }

    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the command, which has results to write before the host stops.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
