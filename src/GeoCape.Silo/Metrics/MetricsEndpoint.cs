using System.Diagnostics.Metrics;
using GeoCape.Grains.Events;
using GeoCape.Grains.Metrics;
using GeoCape.Grains.Waiting;
using GeoCape.Grains.Workers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace GeoCape.Silo.Metrics;

/// <summary>Answers a scrape: this silo's own series, and on one silo those of the whole cluster.</summary>
/// <remarks>
/// An OpenTelemetry provider never frees the slot of a series that has vanished, so gauges labelled with users' names
/// would fill it up. They get a new provider for each scrape; only series with a few fixed labels have a lasting one.
/// </remarks>
internal sealed class MetricsEndpoint : IDisposable
{
    /// <summary>During a failover the silo's own series matter most, and wait no longer for the rest.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly IServiceProvider services;
    private readonly CensusTaker censusTaker;
    private readonly Exposition lasting;
    private readonly MeterListener relay;

    public MetricsEndpoint(IServiceProvider services, IMeterFactory meters, ISiloStatusOracle membership)
    {
        this.services = services;
        censusTaker = new CensusTaker(services.GetRequiredService<IGrainFactory>(), membership);
        lasting = new Exposition(
            services,
            [SiloInstruments.MeterName, BorrowedMetrics.Orleans, BorrowedMetrics.Runtime],
            instrument => instrument.Meter.Scope is { } owner && owner != meters
                ? MetricStreamConfiguration.Drop
                : BorrowedMetrics.View(instrument));
        var meter = meters.Create(SiloInstruments.MeterName);
        _ = new SiloInstruments(
            meter, services.GetRequiredService<SiloEvents>(), services.GetRequiredService<CorePool>(),
            services.GetRequiredService<SiloHealth>());
        _ = new LostSilos(meter, membership);
        relay = BorrowedMetrics.RelayLatency(meter);
    }

    /// <summary>Also starts the counting, so call it before the silo starts.</summary>
    public static RouteHandlerBuilder Map(IEndpointRouteBuilder routes) =>
        routes.MapGet("/metrics", routes.ServiceProvider.GetRequiredService<MetricsEndpoint>().ScrapeAsync);

    public void Dispose()
    {
        relay.Dispose();
        lasting.Dispose();
    }

    public async Task<IResult> ScrapeAsync()
    {
        var census = censusTaker.TakeAsync();
        census.Ignore();
        using var text = new MemoryStream();
        await lasting.WriteAsync(text);
        if (await census.EndsWithin(Patience) && census is { IsCompletedSuccessfully: true, Result: { } taken })
        {
            await WriteAsync(services, taken, text);
        }

        return Results.Bytes(text.GetBuffer().AsMemory(0, (int)text.Length), Exposition.ContentType);
    }

    public static async Task WriteAsync(IServiceProvider services, Census census, Stream text)
    {
        using var meter = new Meter(Census.MeterName);
        var roomy = new MetricStreamConfiguration { CardinalityLimit = census.MostSeries };
        using var passing = new Exposition(
            services,
            [Census.MeterName],
            instrument => instrument.Meter == meter ? roomy : MetricStreamConfiguration.Drop);
        census.Publish(meter);
        await passing.WriteAsync(text);
    }
}
