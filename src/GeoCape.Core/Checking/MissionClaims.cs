using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Checking;

/// <summary>Holds what a result says of instruments, budgets and requests against its feasible schedule.</summary>
/// <remarks>A result need say none of it, since all of it follows from the schedule.</remarks>
internal static class MissionClaims
{
    public static IEnumerable<string> Faults(Problem problem, ResultClaims claims, Placement[] schedule) =>
    [
        .. InstrumentFaults(problem, claims).Take(1),
        .. BudgetFaults(problem, claims, schedule).Take(1),
        .. RequestFaults(problem, claims, schedule).Take(1),
    ];

    private static IEnumerable<string> InstrumentFaults(Problem problem, ResultClaims claims)
    {
        var instrumentOf = problem.Instance.InstrumentFinder();
        return
            from stated in claims.Instruments
            let actual = instrumentOf(stated.Observation)
            where actual is not null && actual != stated.Instrument
            select $"it has {Quote(stated.Observation.Scene)} at slot {stated.Observation.Slot} "
                + $"on {Quote(stated.Instrument!)}, but the instance has that on {Quote(actual)}";
    }

    private static IEnumerable<string> BudgetFaults(Problem problem, ResultClaims claims, Placement[] schedule) =>
        claims.Result.Budgets is not [_, ..] stated ? []
        : !stated.Select(use => use.Resource).SequenceEqual(problem.Budgets.Select(budget => budget.Resource))
            ? ["its budgets are not the instance's, in their order"]
        : stated.Zip(problem.Budgets, ScheduleRules.Used(problem, schedule)).Where(row => row.First.Used != row.Third)
            .Select(row => $"it claims to use {row.First.Used} of {row.Second.Name}, but uses {row.Third}");

    private static IEnumerable<string> RequestFaults(Problem problem, ResultClaims claims, Placement[] schedule) =>
        claims.Result.Requests is not [_, ..] stated ? []
        : !stated.Select(outcome => outcome.Id).SequenceEqual(problem.Requests.Select(request => request.Id))
            ? ["its requests are not the instance's, in their order"]
        : stated.Zip(ScheduleRules.Missing(problem, schedule)).Where(row => row.First.Missing != row.Second)
            .Select(row => $"it claims that request {Quote(row.First.Id)} lacks "
                + $"{Wording.Count(row.First.Missing, "visit")}, but it lacks {row.Second}");
}
