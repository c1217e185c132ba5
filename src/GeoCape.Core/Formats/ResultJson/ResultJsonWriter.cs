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
        ("observations", Column(result.Observations.OrderBy(seen => seen.Slot).Select(seen => Timed(instance, seen)))),
        ("prices", result.Prices is { } prices ? Row(prices.Select(price => Of(price))) : null),
        ("provenance", result.Provenance is { } provenance ? Provenance(provenance) : null),
        ("proof", result.Proof is { } proof ? ProofJson.Write(proof) : null)) + "\n";

    public static string NameOf(StopReason reason) => reason switch
    {
        StopReason.Optimal => "optimal",
        StopReason.Gap => "gap",
        StopReason.Time => "time",
        StopReason.Stopped => "stopped",
        _ => "exhausted",
    };

    private static string Timed(Instance instance, Observation observation) => Record(
        ("scene", Of(observation.Scene)),
        ("slot", Of(observation.Slot)),
        ("mode", Of(observation.Mode)),
        ("time", Of(instance.TimeOf(observation.Slot))));

    private static string Provenance(Provenance provenance) => Block(
        ("instanceHash", Of(provenance.InstanceHash)),
        ("version", Of(provenance.Version)),
        ("parent", provenance.Parent is var (result, hash, now)
            ? Record(("result", Of(result)), ("instanceHash", Of(hash)), ("now", Of(now)))
            : null),
        ("options", Options(provenance.Options)),
        ("coreSeconds", Of(provenance.CoreSeconds)),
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
