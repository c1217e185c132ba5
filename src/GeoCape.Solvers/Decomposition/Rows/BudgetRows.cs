using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Decomposition.Rows;

/// <summary>A budget counts what each start within its stretch uses.</summary>
internal static class BudgetRows
{
    private const long MostTerms = 10_000_000;

    /// <exception cref="TooLargeException">The terms would not fit in memory.</exception>
    public static IEnumerable<Row> Of(Problem problem)
    {
        var count = 0L;
        foreach (var budget in problem.Budgets)
        {
            Interruption.Poll();
            Term[] terms =
            [
                .. from scene in Enumerable.Range(0, problem.Scenes.Length)
                   from mode in Enumerable.Range(0, problem.Scenes[scene].Modes.Length)
                   let open = problem.Scenes[scene].Modes[mode].Open
                   where open.Length > 0
                   let starts =
                       new SlotRange(Math.Max(budget.First, open[0].First), Math.Min(budget.Last, open[^1].Last))
                   where starts.First <= starts.Last
                   let use = budget.Use(new Placement(scene, starts.First, mode))
                   where use > 0
                   select new Term(scene, mode, starts, use),
            ];
            count += terms.Length;
            yield return count <= MostTerms
                ? new Row(terms, budget.Left)
                : throw new TooLargeException($"its budgets bind more than {MostTerms:N0} scenes and modes in all");
        }
    }
}
