using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.ResultJson;

internal static class ResultJsonWriter
{
    public static string Write(Instance instance, SolveResult result) => Block(
        ("format", Of(FormatNames.Result)),
        ("name", Of(instance.Name)),
        ("status", Of(result.IsOptimal ? "optimal" : "feasible")),
        ("stopReason", Of(NameOf(result.StopReason))),
        ("gain", Of(result.Gain)),
        ("bound", Of(result.Bound)),
        ("gap", Of(result.Gap)),
        ("seconds", Of(result.Seconds)),
        ("observations", Column(Observations(instance, result))),
        ("budgets", result.Budgets.Count == 0 ? null : Column(result.Budgets.Select((use, index) =>
            OutcomeJson.Write(use, instance.Budgets.ElementAtOrDefault(index))))),
        ("requests", result.Requests.Count == 0 ? null : Column(result.Requests.Select(OutcomeJson.Write))),
        ("prices", result.Prices is { } prices ? Prices(prices) : null),
        ("instrumentPrices", result.InstrumentPrices is { } rows ? Column(rows.Select(Prices)) : null),
        ("builtWith", instance.BuiltWith is { } options ? Map(options, Of) : null),
        ("provenance", result.Provenance is { } provenance ? Provenance(provenance) : null),
        ("proof", result.Proof is { } proof ? ProofJson.Write(proof, instance.Instruments.Count) : null)) + "\n";

    public static string NameOf(StopReason reason) => reason switch
    {
        StopReason.Optimal => "optimal",
        StopReason.Gap => "gap",
        StopReason.Time => "time",
        StopReason.Stopped => "stopped",
        _ => "exhausted",
    };

    private static string Prices(IReadOnlyList<double> prices) => Row(prices.Select(price => Of(price)));

    private static IEnumerable<string> Observations(Instance instance, SolveResult result)
    {
        var instrumentOf = instance.InstrumentFinder();
        return result.Observations.OrderBy(seen => seen.Slot).Select(seen => Record(
            ("scene", Of(seen.Scene)),
            ("slot", Of(seen.Slot)),
            ("mode", Of(seen.Mode)),
            ("instrument", Of(instrumentOf(seen))),
            ("time", Of(instance.TimeOf(seen.Slot)))));
    }

    private static string Provenance(Provenance provenance) => Block(
        ("instanceHash", Of(provenance.InstanceHash)),
        ("version", Of(provenance.Version)),
        ("parent", provenance.Parent is var (result, hash, now)
            ? Record(("result", Of(result)), ("instanceHash", Of(hash)), ("now", Of(now)))
            : null),
        ("options", Options(provenance.Options)),
        ("coreSeconds", Of(provenance.CoreSeconds)),
        ("work", Of(provenance.Work)),
        ("readSeconds", Of(provenance.ReadSeconds)),
        ("writeSeconds", Of(provenance.WriteSeconds)),
        ("improvements", Column(provenance.Improvements.Select(Improvement))),
        ("notes", provenance.Notes.Count > 0 ? Column(provenance.Notes.Select(note => Of(note)!)) : null));

    private static string Options(SolveOptions options) => Record(
        ("timeLimitSeconds", Of(options.TimeLimit.TotalSeconds)),
        ("workLimit", Of(options.WorkLimit)),
        ("gap", Of(options.Gap)),
        ("threads", Of(options.Threads)),
        ("seed", Of(options.Seed)),
        ("strategies", Row(options.Strategies.Select(Of))),
        ("certify", options.Certify ? "true" : null));

    private static string Improvement(Improvement step) => Record(
        ("seconds", Of(step.Seconds)),
        ("coreSeconds", Of(step.CoreSeconds)),
        ("strategy", Of(step.Strategy)),
        ("gain", Of(step.Gain)),
        ("bound", Of(step.Bound)));
}
