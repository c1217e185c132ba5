using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;

namespace GeoCape.Silo.Metrics;

internal static class BorrowedMetrics
{
    public const string Orleans = "Microsoft.Orleans";
    public const string Runtime = "System.Runtime";

    public static MetricStreamConfiguration? View(Instrument instrument) => null;
}
