using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace GeoCape.Silo.Metrics;

/// <summary>Some meters behind an OpenTelemetry Prometheus exporter, whose text can be joined to another's.</summary>
internal sealed class Exposition : IDisposable
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly MeterProvider provider;
    private readonly RequestDelegate exporter;

    public Exposition(IServiceProvider services, string[] meters, Func<Instrument, MetricStreamConfiguration?> view)
    {
        provider = Sdk.CreateMeterProviderBuilder()
            .SetResourceBuilder(ResourceBuilder.CreateEmpty())
            .AddMeter(meters)
            .AddView(view)
            .AddPrometheusExporter(options =>
            {
                (options.ScopeInfoEnabled, options.TargetInfoEnabled) = (false, false);
                options.ScrapeResponseCacheDurationMilliseconds = 0;
            })
            .Build();
        exporter = new ApplicationBuilder(services)
            .UseOpenTelemetryPrometheusScrapingEndpoint(provider, _ => true, null, null, null)
            .Build();
    }

    /// <summary>Appends the classic text format, which is what a request with no preference gets.</summary>
    public async Task WriteAsync(Stream text)
    {
        using var own = new MemoryStream();
        var scrape = new DefaultHttpContext { Request = { Method = HttpMethods.Get }, Response = { Body = own } };
        await exporter(scrape);
        if (scrape.Response.StatusCode != StatusCodes.Status200OK)
        {
            throw new IOException($"the metrics exporter failed with status {scrape.Response.StatusCode}");
        }

        own.WriteTo(text);
    }

    public void Dispose() => provider.Dispose();
}
