using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition.Rows;

/// <summary>A request asks for at least so many starts, which is a limit on minus their number.</summary>
internal static class RequestRows
{
    public static IEnumerable<Row> Of(Problem problem) => problem.Requests.Select(request =>
        new Row(request.Wanted > 0 ? [.. Serving(problem, request)] : [], -request.Wanted, request.Penalty));

    private static IEnumerable<Term> Serving(Problem problem, RequestRules request) =>
        from mode in Enumerable.Range(0, problem.Scenes[request.Scene].Modes.Length)
        from starts in request.Starts(mode)
        select new Term(request.Scene, mode, starts, -1);
}
