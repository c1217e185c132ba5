using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>What some chains together weigh in each row that is no slot.</summary>
internal sealed class RowUse(SearchSpace space)
{
    private readonly double[] used = new double[space.Limits.Length];

    /// <summary>The penalties of all the rows that may be passed.</summary>
    public double Fines
    {
        get
        {
            var fines = 0.0;
            for (var row = 0; row < used.Length; row++)
            {
                fines += Fine(row);
            }

            return fines;
        }
    }

    /// <summary>How far a row is past its limit; negative where there is room.</summary>
    public double Excess(int row) => used[row] - space.Limits[row];

    public bool IsHard(int row) => space.Timeline.Rows[row].IsHard;

    public double Fine(int row) => Excess(row) > 0 && !IsHard(row) ? Excess(row) * space.Penalties[row] : 0;

    public void Clear() => Array.Clear(used);

    /// <summary>Adds a chain with a change of 1, or takes it off with −1.</summary>
    public void Add(Track track, ReadOnlySpan<Placement> chain, int change) => track.AddWeights(chain, change, used);

    /// <summary>Whether one more observation keeps every row that may not be passed.</summary>
    public bool Allows(Track track, Placement observation)
    {
        foreach (var term in track.Terms)
        {
            if (term.Holds(observation.Slot - track.First, observation.Mode) && !Allows(term))
            {
                return false;
            }
        }

        return true;
    }

    public bool Allows(TrackTerm term) => Excess(term.Row) + term.Weight <= 0 || !IsHard(term.Row);
}
