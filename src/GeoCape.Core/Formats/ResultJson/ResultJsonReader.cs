using GeoCape.Core.Formats.InstanceJson;
using GeoCape.Core.Formats.Json;
using GeoCape.Core.Results;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>
/// Reads a result. Unknown fields are passed over, since other programs and later versions add their own.
/// </summary>
internal static class ResultJsonReader
{
    private static readonly string[] ResultFields =
    [
        "format", "status", "stopReason", "gain", "bound", "gap", "seconds", "observations", "prices", "provenance",
        "proof", "instrumentPrices", "budgets", "requests", "builtWith",
    ];

    private static readonly string[] ProvenanceFields =
    [
        "instanceHash", "version", "parent", "options", "coreSeconds", "work", "readSeconds", "writeSeconds",
        "improvements",
        "notes",
    ];

    private static readonly string[] OptionFields =
        ["timeLimitSeconds", "workLimit", "gap", "threads", "seed", "strategies", "certify"];
    private static readonly string[] ImprovementFields = ["seconds", "coreSeconds", "strategy", "gain", "bound"];

    public static ResultClaims Read(ReadOnlySpan<byte> bytes, string fileName) =>
        JsonCursor.ReadFile(bytes, fileName, ReadResult);

    private static ResultClaims ReadResult(ref JsonCursor json)
    {
        var result = new SolveResult { StopReason = default, Gain = 0, Bound = 0, Seconds = 0, Observations = [] };
        (string? Status, double? Gap, string? StopReason, Dictionary<string, string>? BuiltWith) stated = default;
        List<StatedObservation> observations = [];
        List<string> missing = ["observations", "gain", "bound"];
        var fields = json.BeginObject("the result", ResultFields, skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            missing.Remove(name);
            observations =
                name == "observations" ? json.List(ReadObservation, Limits.InstrumentSlots, name) : observations;
            stated = name switch
            {
                "status" => stated with { Status = json.Text() },
                "gap" => stated with { Gap = json.Number() },
                "stopReason" => stated with { StopReason = json.Text() },
                "builtWith" => stated with { BuiltWith = json.IfOurs(InstanceJsonReader.ReadOptions) },
                _ => stated,
            };
            result = name switch
            {
                "format" => json.Text() switch
                {
                    FormatNames.Result => result,
                    FormatNames.Instance => throw json.Refuse("this is an instance, not a result"),
                    var other => throw json.Refuse(
                        $"unknown format {TerminalText.Quote(other)}; this version reads '{FormatNames.Result}'"),
                },
                "gain" => result with { Gain = json.Number() },
                "bound" => result with { Bound = json.Number() },
                "seconds" => result with { Seconds = json.Number() },
                "prices" => result with { Prices = json.List((ref item) => item.Number(), 2 * Limits.Slots, "prices") },
                "instrumentPrices" => result with { InstrumentPrices = PriceRows.ReadAll(ref json) },
                "budgets" => result with { Budgets = json.IfOurs(ReadBudgets) ?? [] },
                "requests" => result with { Requests = json.IfOurs(ReadRequests) ?? [] },
                "proof" => result with { Proof = ProofJson.ReadIfOurs(ref json) },
                "provenance" => result with { Provenance = json.IfOurs(ReadProvenance) },
                _ => result,
            };
        }

        if (missing.Count > 0)
        {
            throw json.Missing(fields, missing[0]);
        }

        var reason = Enum.GetValues<StopReason>().FirstOrDefault(
            known => ResultJsonWriter.NameOf(known) == stated.StopReason,
            result.IsOptimal ? StopReason.Optimal : StopReason.Stopped);
        result = result with { StopReason = reason, Observations = [.. observations.Select(read => read.Observation)] };
        return new ResultClaims(result, stated.Status, stated.Gap)
        {
            Times = [.. observations.Where(read => read.Time is not null)
                .Select(read => (read.Observation.Slot, read.Time!.Value))],
            BuiltWith = stated.BuiltWith,
            Instruments = [.. observations.Where(read => read.Instrument is not null)],
        };
    }

    private static StatedObservation ReadObservation(ref JsonCursor json) =>
        InstanceJsonReader.ReadObservation(ref json, isOfResult: true);

    private static List<BudgetUse> ReadBudgets(ref JsonCursor json) =>
        json.List(OutcomeJson.ReadBudget, Limits.Budgets, "budgets");

    private static List<RequestOutcome> ReadRequests(ref JsonCursor json) =>
        json.List(OutcomeJson.ReadRequest, Limits.Requests, "requests");

    private static Provenance? ReadProvenance(ref JsonCursor json)
    {
        var provenance = new Provenance { InstanceHash = "", Version = "", Options = new SolveOptions() };
        var fields = json.BeginObject("the provenance", ProvenanceFields, skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            provenance = name switch
            {
                "instanceHash" => provenance with { InstanceHash = json.Text() },
                "version" => provenance with { Version = json.Text() },
                "parent" => provenance with { Parent = ReadParent(ref json) },
                "readSeconds" => provenance with { ReadSeconds = json.Number() },
                "writeSeconds" => provenance with { WriteSeconds = json.Number() },
                "coreSeconds" => provenance with { CoreSeconds = json.Number() },
                "work" => provenance with { Work = json.Number() },
                "options" => provenance with { Options = ReadOptions(ref json) },
                "improvements" => provenance with { Improvements = json.List(ReadImprovement) },
                _ => provenance with { Notes = json.List((ref item) => item.Text()) },
            };
        }

        return provenance.InstanceHash.Length > 0 ? provenance : null;
    }

    private static ParentPlan ReadParent(ref JsonCursor json)
    {
        var parent = new ParentPlan("", null, 0);
        var fields = json.BeginObject("the parent", ["result", "instanceHash", "now"], skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            parent = name switch
            {
                "result" => parent with { Result = json.Text() },
                "instanceHash" => parent with { InstanceHash = json.Text() },
                _ => parent with { Now = json.Integer() },
            };
        }

        return parent;
    }

    private static SolveOptions ReadOptions(ref JsonCursor json)
    {
        var options = new SolveOptions();
        var fields = json.BeginObject("the options", OptionFields, skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            options = name switch
            {
                // The conversion saturates, so any finite number is some time span.
                "timeLimitSeconds" => options with
                {
                    TimeLimit = new TimeSpan((long)Math.Round(json.Number() * TimeSpan.TicksPerSecond)),
                },
                "workLimit" => options with { WorkLimit = json.Number() },
                "gap" => options with { Gap = json.Number() },
                "threads" => options with { Threads = json.Integer() },
                "certify" => options with { Certify = json.IsTrue() },
                "seed" => options with { Seed = json.Integer() },
                _ => options with { Strategies = json.List((ref item) => item.Text()) },
            };
        }

        return options;
    }

    private static Improvement ReadImprovement(ref JsonCursor json)
    {
        var step = new Improvement(0, "", 0, 0);
        var fields = json.BeginObject("an improvement", ImprovementFields, skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            step = name switch
            {
                "seconds" => step with { Seconds = json.Number() },
                "coreSeconds" => step with { CoreSeconds = json.Number() },
                "strategy" => step with { Strategy = json.Text() },
                "gain" => step with { Gain = json.Number() },
                _ => step with { Bound = json.Number() },
            };
        }

        return step;
    }
}
