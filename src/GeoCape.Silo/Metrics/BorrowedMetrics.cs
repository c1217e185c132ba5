using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;

namespace GeoCape.Silo.Metrics;

/// <summary>Orleans' and the runtime's instruments, made to follow the conventions that promtool checks.</summary>
internal static class BorrowedMetrics
{
    public const string Orleans = "Microsoft.Orleans";
    public const string Runtime = "System.Runtime";

    /// <summary>Room for every series is allocated at once, and no lasting instrument comes near this many.</summary>
    private const int MostSeries = 200;

    /// <summary>Prometheus keeps the ending "count" for histograms.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dotnet.assembly.count"] = "dotnet.assemblies",
        ["dotnet.process.cpu.count"] = "dotnet.process.cpus",
        ["dotnet.timer.count"] = "dotnet.timers",
    };

    private static readonly InstrumentAdvice<double> Latencies = new()
    {
        HistogramBucketBoundaries = [0.0005, 0.001, 0.005, 0.025, 0.1, 0.5, 1.5, 2.5, 10, 30],
    };

    public static MetricStreamConfiguration View(Instrument instrument) => instrument switch
    {
        // A view cannot convert these to seconds and bytes.
        { Unit: "ms" or "MB" } => MetricStreamConfiguration.Drop,

        // Reading it walks the whole of a large, nearly empty table, which costs more than the rest of a scrape.
        { Name: "orleans-directory-cache-size" } => MetricStreamConfiguration.Drop,
        _ => new MetricStreamConfiguration
        {
            Name = Renamed.GetValueOrDefault(instrument.Name),
            Description = instrument.Description is { Length: > 0 } own ? own : $"Orleans' {instrument.Name}.",
            CardinalityLimit = MostSeries,

            // Their labels are in camel case, and one is the peer's address, which every restart changes.
            TagKeys = instrument.Name.EndsWith("-messages-size", StringComparison.Ordinal) ? [] : null,
        },
    };

    /// <summary>Repeats the latency of grain calls in seconds, until the listener is disposed.</summary>
    public static MeterListener RelayLatency(Meter meter)
    {
        var seconds = meter.CreateHistogram(
            "orleans.app.requests.latency", "s", "Time until a grain call was answered.", null, Latencies);
        var listener = new MeterListener
        {
            InstrumentPublished = (instrument, listening) =>
            {
                if (instrument is { Name: "orleans-app-requests-latency", Unit: "ms" }
                    && instrument.Meter.Scope == meter.Scope)
                {
                    listening.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<double>((_, milliseconds, _, _) => seconds.Record(milliseconds / 1000));
        listener.Start();
        return listener;
    }
}
