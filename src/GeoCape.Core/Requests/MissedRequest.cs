using GeoCape.Core.Rules;

namespace GeoCape.Core.Requests;

/// <summary>A request that a plan does not meet.</summary>
/// <param name="Request">The request.</param>
/// <param name="Missing">The visits that it lacks.</param>
/// <param name="Reason">Why, in words.</param>
internal sealed record MissedRequest(RequestRules Request, int Missing, string Reason)
{
    public override string ToString() =>
        $"the {(Request.IsRequired ? "required " : "")}request {TerminalText.Quote(Request.Id)} is not met, with "
        + $"{Request.Visits - Missing:N0} of {Wording.Count(Request.Visits, "visit")}: {Reason}";
}
