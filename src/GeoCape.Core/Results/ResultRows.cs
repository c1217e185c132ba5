using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Results;

/// <summary>What a result says of each slot, budget and request. Its prices together are a proof of one leaf.</summary>
internal static class ResultRows
{
    /// <summary>A result with a schedule's observations, uses and missing visits, and with a root's prices.</summary>
    /// <remarks>A result has no place for tours or for more rows than instruments: those belong in its proof.</remarks>
    public static SolveResult Fill(SolveResult result, Problem problem, Placement[] schedule, ProofNode? root)
    {
        var (used, missing) = (ScheduleRules.Used(problem, schedule), ScheduleRules.Missing(problem, schedule));
        var rows = root?.Prices is { } prices ? Certificate.ForEachInstrument(problem, prices) : null;
        rows = rows?.Length == problem.InstrumentCount ? rows : null;
        return result with
        {
            Observations = [.. schedule.OrderBy(seen => (seen.Slot, seen.Scene)).Select(problem.ToObservation)],
            Prices = rows is [var only] ? only : null,
            InstrumentPrices = rows is [_, _, ..] ? rows : null,
            Budgets = [.. problem.Budgets.Select((budget, at) => new BudgetUse(budget.Resource, used[at], Price(at)))],
            Requests = [.. problem.Requests.Select((request, at) => new RequestOutcome(
                request.Id,
                missing[at],
                Price(used.Length + at) is { } price ? Math.Min(price, request.Penalty) : null))],
            Unit = problem.Unit,
        };

        double? Price(int row) => root is null ? null : root.RowPrices?.ElementAtOrDefault(row) ?? 0;
    }

    /// <summary>The leaf that a result's own prices make, missing ones being 0; null where it has none.</summary>
    /// <remarks>Another program may price requests and list no budgets; the problem says how many there are.</remarks>
    public static ProofNode? Root(SolveResult result, Problem? problem = null)
    {
        var unlisted = result.Budgets.Count == 0 ? problem?.Budgets.Length ?? 0 : 0;
        double?[] ofRows =
        [
            .. new double?[unlisted],
            .. result.Budgets.Select(row => row.Price),
            .. result.Requests.Select(row => row.Price),
        ];
        var hasRowPrices = Array.Exists(ofRows, price => price is not null);
        return result is { Prices: null, InstrumentPrices: null } && !hasRowPrices ? null : new ProofNode
        {
            Prices = [.. (result.InstrumentPrices ?? [result.Prices ?? []]).Select(row => row.ToArray())],
            RowPrices = hasRowPrices ? Array.ConvertAll(ofRows, price => price ?? 0) : null,
        };
    }
}
