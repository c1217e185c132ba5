using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Native;

/// <summary>
/// The unit in which a native solver counts gain, and the way back from its bound to a proven one. The unit is the
/// gain step where that is practical, so that the solver can round its own bounds.
/// </summary>
internal sealed class GainScale
{
    private readonly bool isInteger;
    private readonly bool isStep;
    private readonly double unit;

    /// <param name="problem">The instance.</param>
    /// <param name="engine">The solver.</param>
    /// <param name="terms">The most objective coefficients that one schedule adds up, with repeats.</param>
    public GainScale(Problem problem, NativeEngine engine, double terms)
    {
        var largest = problem.Scenes.Select(scene => scene.Gain.LargestValue).Append(1e-9).Max();
        isInteger = engine == NativeEngine.CpSat;

        // CP-SAT's objective must stay exact in doubles; HiGHS needs coefficients of a moderate size.
        var finest = largest / (isInteger ? Math.Min(1e12, (1L << 50) / (problem.Slots + 1.0)) : 1e7);
        isStep = problem.Step.Size >= (isInteger ? finest : largest / 1e6);

        // Without a step, CP-SAT's roundings add at most 2e-7 of gain, and HiGHS's margin at most 1e-7.
        var wanted = isInteger ? 2e-7 / Math.Max(1, terms) : 1e-3;
        unit = isStep ? problem.Step.Size : Math.Max(finest, Math.Min(largest / 1e4, wanted));
    }

    /// <summary>For a model with one coefficient for each pair: a schedule has fewer pairs than slots.</summary>
    public GainScale(Problem problem, NativeEngine engine)
        : this(problem, engine, problem.Slots)
    {
    }

    /// <summary>In units: at least a hundred times the tolerance by which HiGHS prunes.</summary>
    private double Margin => isStep ? 0.01 : 1e-4;

    /// <summary>CP-SAT takes whole numbers only; rounding gains up keeps its bounds valid.</summary>
    public double ToUnits(double gain) =>
        isStep ? Math.Round(gain / unit) : isInteger ? Math.Ceiling(gain / unit) : gain / unit;

    /// <summary>Restates a model's gains in units, and drops its offset, which the caller adds to any bound.</summary>
    public void Rescale(LinearModel model)
    {
        model.Offset = 0;
        for (var variable = 0; variable < model.VariableCount; variable++)
        {
            model.Objective[variable] = ToUnits(model.Objective[variable]);
        }
    }

    /// <summary>An objective value safely below that of any solution with this gain.</summary>
    public double Cutoff(double gain) => (gain / unit) - Margin;

    public double ToBound(double solverBound)
    {
        var safe = solverBound + Margin + ((isInteger ? 1e-15 : 1e-12) * Math.Abs(solverBound));
        return unit * (isStep ? Math.Floor(safe) : safe);
    }
}
