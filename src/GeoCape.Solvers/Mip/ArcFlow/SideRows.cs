using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.ArcFlow;

/// <summary>The rows that are not slots. One that may be passed has a variable for its excess.</summary>
internal sealed class SideRows
{
    private readonly List<(int Excess, List<(int Variable, double Weight)> Terms, double Limit)> soft = [];

    public SideRows(LinearModel model, SearchSpace space, List<(int Variable, Placement Observation)> nodes)
    {
        var rows = space.Timeline.Rows;
        var termsOf = Array.ConvertAll(rows, _ => new List<(int Variable, double Weight)>());
        foreach (var (variable, (scene, slot, mode)) in rows is [] ? [] : nodes)
        {
            Interruption.Poll();
            foreach (var (row, term) in space.Timeline.TermsOf[scene])
            {
                if (term.Mode == mode && slot >= term.Starts.First && slot <= term.Starts.Last)
                {
                    termsOf[row].Add((variable, term.Weight));
                }
            }
        }

        foreach (var (index, row) in rows.Index())
        {
            var (terms, limit) = (termsOf[index], space.Limits[index] * row.Unit);
            var mostExcess = terms.Sum(term => Math.Max(0, term.Weight)) - limit;
            if (mostExcess <= 0)
            {
                continue;
            }

            terms.ForEach(term => model.AddTerm(term.Variable, term.Weight));
            if (!row.IsHard)
            {
                soft.Add((model.AddVariable(0, mostExcess, -row.Penalty, isInteger: true), terms, limit));
                model.AddTerm(soft[^1].Excess, -1);
            }

            model.EndRow(double.NegativeInfinity, limit);
        }
    }

    /// <summary>Sets each excess to what the observations' values make it.</summary>
    public double[] Complete(double[] values)
    {
        foreach (var (excess, terms, limit) in soft)
        {
            values[excess] = Math.Max(0, terms.Sum(term => term.Weight * values[term.Variable]) - limit);
        }

        return values;
    }
}
