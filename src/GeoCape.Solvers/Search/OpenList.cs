using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>
/// Disjoint subproblems that together hold every schedule better than the incumbent. One stays in the list while
/// a worker has it, so a lost worker loses nothing.
/// </summary>
internal sealed class OpenList(IEnumerable<Subproblem> subproblems)
{
    /// <summary>
    /// From this length on the deepest subproblem goes first, which keeps the stored list from growing.
    /// </summary>
    private const int Crowded = 2000;

    private readonly List<Subproblem> open = [.. subproblems];
    private readonly HashSet<Subproblem> leased = new(ReferenceEqualityComparer.Instance);

    public IReadOnlyList<Subproblem> Subproblems => open;

    public bool HasFree => open.Exists(subproblem => !leased.Contains(subproblem));

    /// <summary>The largest open bound; negative infinity once all are closed.</summary>
    public double Bound => open.Count > 0 ? open.Max(subproblem => subproblem.Bound) : double.NegativeInfinity;

    /// <summary>
    /// Takes the free subproblem with the largest bound, since that one holds the instance's bound up.
    /// </summary>
    public Subproblem Lease()
    {
        var best = open.Where(subproblem => !leased.Contains(subproblem))
            .MaxBy(subproblem => open.Count < Crowded ? subproblem.Bound : subproblem.Decisions.Length)!;
        leased.Add(best);
        return best;
    }

    /// <summary>Ends a lease. The parts replace the subproblem; with none given, it is free again as it was.</summary>
    public void Return(Subproblem subproblem, Subproblem[]? parts)
    {
        leased.Remove(subproblem);
        if (parts is not null && open.RemoveAll(other => ReferenceEquals(other, subproblem)) > 0)
        {
            open.AddRange(parts.Select(part => part with { Bound = Math.Min(part.Bound, subproblem.Bound) }));
        }
    }

    public void Prune(Predicate<double> isBeaten) => open.RemoveAll(subproblem => isBeaten(subproblem.Bound));
}
