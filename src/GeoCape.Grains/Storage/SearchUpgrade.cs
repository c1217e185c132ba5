using GeoCape.Core.Checking;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Grains.Storage;

/// <summary>
/// Reviews a search that release 0.1.0 stored. Where its bound can be false, only what its prices prove is kept, with
/// the schedule. Whoever reads the same document comes to the same revision, so nobody need store it first.
/// </summary>
internal static class SearchUpgrade
{
    private const string Dropped = "the bound of release 0.1.0 may have been false, and was worked out again";

    public static bool IsDue(StoredSearch? stored) => stored is { Summary.IsCertified: null };

    public static async Task<StoredSearch?> ReviewAsync(Problem problem, StoredSearch? stored) =>
        IsDue(stored) ? await Task.Run(() => Review(problem, stored!)) : stored;

    private static StoredSearch Review(Problem problem, StoredSearch stored)
    {
        var summary = stored.Summary;
        var priced = stored.Prices is { } prices ? Certificate.UnroundedBound(problem, [prices], []) : (double?)null;
        var proved =
            new Ledger(problem, null).RoundDown(Math.Min(priced ?? double.MaxValue, problem.Worth.Bound), summary.Gain);

        // Its prices by group have another order.
        stored = stored with { PriceBound = priced, GroupPrices = null };
        if (FirstRelease.MayHaveErred(problem, stored.Prices))
        {
            var isOptimal = Tolerance.Closes(proved, summary.Gain, problem.Unit);
            summary = summary with
            {
                Verdict = isOptimal ? StopReason.Optimal : summary.Verdict is StopReason.Time ? StopReason.Time : null,
                Fault = null,
                Bound = proved,
                OpenSubproblems = isOptimal ? 0 : 1,
            };
            stored = stored with
            {
                Strategies = [],
                Open = [new StoredSubproblem(double.MaxValue, [])],
                Proof = StoredProof.Of(new ProofLog()),
                Improvements =
                    [.. stored.Improvements.Select(step => step with { Bound = Math.Max(step.Bound, proved) })],
                Notes = Tolerance.Closes(proved, stored.Summary.Bound, problem.Unit)
                    ? stored.Notes
                    : [.. stored.Notes, Dropped],
            };
        }

        return stored with
        {
            Summary = summary with
            {
                Revision = summary.Revision + 1,
                IsCertified = Tolerance.Closes(proved, summary.Bound, problem.Unit),
            },
        };
    }
}
