using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.InstanceJson;

/// <summary>An instance's instruments, budgets, requests and changes.</summary>
internal static class MissionJson
{
    private static readonly string[] InstrumentFields = ["id", "blocked"];
    private static readonly string[] BudgetFields = ["resource", "limit", "first", "last"];
    private static readonly string[] ChangesFields = ["cost", "from"];
    private static readonly string[] RequestFields =
        ["id", "scene", "visits", "first", "last", "minQuality", "penalty", "required"];

    public static Imager ReadInstrument(ref JsonCursor json)
    {
        (string? Id, List<SlotRange>? Blocked) read = default;
        var fields = json.BeginObject("an instrument", InstrumentFields);
        while (json.NextField(ref fields) is { } name)
        {
            read = name == "id"
                ? read with { Id = json.Text() }
                : read with { Blocked = InstanceJsonReader.ReadRanges(ref json) };
        }

        return new Imager(read.Id ?? throw json.Missing(fields, "id")) { Blocked = read.Blocked ?? [] };
    }

    public static Budget ReadBudget(ref JsonCursor json)
    {
        var budget = new Budget("", 0);
        var fields = json.BeginObject("a budget", BudgetFields);
        while (json.NextField(ref fields) is { } name)
        {
            budget = name switch
            {
                "resource" => budget with { Resource = json.Text() },
                "limit" => budget with { Limit = json.LongInteger() },
                "first" => budget with { First = json.Integer() },
                _ => budget with { Last = json.Integer() },
            };
        }

        json.Require(fields, "resource", "limit");
        return budget;
    }

    public static Request ReadRequest(ref JsonCursor json)
    {
        var request = new Request("", "", 0, 0);
        var fields = json.BeginObject("a request", RequestFields);
        while (json.NextField(ref fields) is { } name)
        {
            request = name switch
            {
                "id" => request with { Id = json.Text() },
                "scene" => request with { Scene = json.Text() },
                "visits" => request with { Visits = json.Integer() },
                "first" => request with { First = json.Integer() },
                "last" => request with { Last = json.Integer() },
                "minQuality" => request with { MinQuality = json.Number() },
                "penalty" => request with { Penalty = json.Number() },
                _ => request with { IsRequired = json.IsTrue() },
            };
        }

        json.Require(fields, "id", "scene", "visits", "penalty");
        return request;
    }

    public static Changes ReadChanges(ref JsonCursor json)
    {
        var changes = new Changes(0, []);
        var fields = json.BeginObject("'changes'", ChangesFields);
        while (json.NextField(ref fields) is { } name)
        {
            // Its entries are often pasted from a result, with their times and instruments.
            changes = name == "cost" ? changes with { Cost = json.Number() } : changes with
            {
                From = json.List(
                    (ref item) => InstanceJsonReader.ReadObservation(ref item, isOfResult: true).Observation,
                    Limits.InstrumentSlots,
                    "earlier observations"),
            };
        }

        json.Require(fields, "cost", "from");
        return changes;
    }

    public static Dictionary<string, long> ReadUses(ref JsonCursor json) =>
        json.Map((ref item) => item.LongInteger(), Limits.Resources, "resources");

    public static string Write(Imager instrument) => Record(
        ("id", Of(instrument.Id)),
        ("blocked", instrument.Blocked.Count > 0 ? InstanceJsonWriter.Ranges(instrument.Blocked) : null));

    public static string Write(Budget budget) => Record(
        ("resource", Of(budget.Resource)),
        ("limit", Whole(budget.Limit)),
        ("first", budget.First != 0 ? Of(budget.First) : null),
        ("last", Of(budget.Last)));

    public static string Write(Request request) => Record(
        ("id", Of(request.Id)),
        ("scene", Of(request.Scene)),
        ("visits", Of(request.Visits)),
        ("first", request.First != 0 ? Of(request.First) : null),
        ("last", Of(request.Last)),
        ("minQuality", request.MinQuality != 0 ? Of(request.MinQuality) : null),
        ("penalty", Of(request.Penalty)),
        ("required", request.IsRequired ? "true" : null));

    public static string Write(Changes changes) =>
        Block(("cost", Of(changes.Cost)), ("from", Column(changes.From.Select(InstanceJsonWriter.Observation))));

    public static string? Write(IReadOnlyDictionary<string, long>? uses) => uses is null ? null : Map(uses, Whole);
}
