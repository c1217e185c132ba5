using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>A mixed-integer programme to maximise, stored row by row. Infinite row limits are allowed.</summary>
internal sealed class LinearModel
{
    /// <summary>A constant added to the objective.</summary>
    public double Offset { get; set; }

    public List<double> Objective { get; } = [];

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public List<bool> IsInteger { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    /// <summary>Where each row starts in <see cref="Columns"/>, and then where the last one ends.</summary>
    public List<int> RowStarts { get; } = [0];

    public List<int> Columns { get; } = [];

    public List<double> Coefficients { get; } = [];

    public int VariableCount => Objective.Count;

    public int RowCount => RowLower.Count;

    public int AddBinary(double objective = 0) => AddVariable(0, 1, objective, isInteger: true);

    public int AddVariable(double lower, double upper, double objective, bool isInteger)
    {
        Objective.Add(objective);
        Lower.Add(lower);
        Upper.Add(upper);
        IsInteger.Add(isInteger);
        return Objective.Count - 1;
    }

    /// <summary>Adds a term to the row being written; a variable may appear once in a row.</summary>
    public void AddTerm(int variable, double coefficient = 1)
    {
        Columns.Add(variable);
        Coefficients.Add(coefficient);
    }

    /// <summary>Ends the row being written: its terms sum to between the two limits.</summary>
    public void EndRow(double lower, double upper)
    {
        Interruption.Poll();
        RowLower.Add(lower);
        RowUpper.Add(upper);
        RowStarts.Add(Columns.Count);
    }
}
