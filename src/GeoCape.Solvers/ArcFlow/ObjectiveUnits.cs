using GeoCape.Solvers.Native;
using GeoCape.Solvers.Space;

namespace GeoCape.Solvers.ArcFlow;

/// <summary>The unit in which a native solver sees gains: whole gain steps where it can, so that it rounds its bounds.</summary>
internal sealed class ObjectiveUnits
{
    private const double MostStepsInAPair = 1e6;

    /// <summary>Covers a floating-point solver's tolerances, in units.</summary>
    private const double Allowance = 1e-5;

    private readonly SearchSpace space;
    private readonly Engine engine;
    private readonly bool isStep;
    private readonly double unit;

    public ObjectiveUnits(SearchSpace space, Engine engine)
    {
        var step = space.Problem.Step;
        (this.space, this.engine, isStep) = (space, engine, step.IsUsable && space.Scale / step.Size <= MostStepsInAPair);
        unit = isStep ? step.Size : space.Scale * (engine == Engine.CpSat ? 1e-10 : 1e-4);
    }

    /// <summary>CP-SAT takes whole numbers only; rounding gains up keeps its bounds valid.</summary>
    public void Rescale(LinearModel model)
    {
        model.Offset = 0;
        for (var variable = 0; variable < model.VariableCount; variable++)
        {
            var units = model.Objective[variable] / unit;
            model.Objective[variable] = isStep ? Math.Round(units) : engine == Engine.CpSat ? Math.Ceiling(units) : units;
        }
    }

    /// <summary>An objective value safely below that of any schedule that reaches the goal's target.</summary>
    public double Cutoff(Goal goal) => ((goal.Target - space.Constant) / unit) - (isStep ? 0.01 : Allowance);

    public double ToBound(double objective) =>
        space.Constant + (unit * (isStep ? Math.Floor(objective + 0.01) : objective + Allowance));
}
