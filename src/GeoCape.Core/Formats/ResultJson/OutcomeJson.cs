using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>A result's <c>budgets</c> and <c>requests</c>.</summary>
internal static class OutcomeJson
{
    /// <summary>The instance's stretch and limit are repeated, so that the result can be read alone.</summary>
    public static string Write(BudgetUse use, Budget? budget) => Record(
        ("resource", Of(use.Resource)),
        ("first", budget?.First > 0 ? Of(budget.First) : null),
        ("last", Of(budget?.Last)),
        ("limit", budget is null ? null : Whole(budget.Limit)),
        ("used", Whole(use.Used)),
        ("price", Of(use.Price)));

    public static string Write(RequestOutcome outcome) =>
        Record(("id", Of(outcome.Id)), ("missing", Of(outcome.Missing)), ("price", Of(outcome.Price)));

    public static BudgetUse ReadBudget(ref JsonCursor json)
    {
        var use = new BudgetUse("", 0, null);
        var fields = json.BeginObject("a budget", ["resource", "used", "price"], skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            use = name switch
            {
                "resource" => use with { Resource = json.Text() },
                "used" => use with { Used = json.LongInteger() },
                _ => use with { Price = json.Number() },
            };
        }

        json.Require(fields, "resource", "used");
        return use;
    }

    public static RequestOutcome ReadRequest(ref JsonCursor json)
    {
        var outcome = new RequestOutcome("", 0, null);
        var fields = json.BeginObject("a request", ["id", "missing", "price"], skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            outcome = name switch
            {
                "id" => outcome with { Id = json.Text() },
                "missing" => outcome with { Missing = json.Integer() },
                _ => outcome with { Price = json.Number() },
            };
        }

        json.Require(fields, "id", "missing");
        return outcome;
    }
}
