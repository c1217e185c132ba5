using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>
/// The unit in which a native solver counts gain, and the way back from its bound to a proven one. The unit is the
/// gain step where that is practical, so that the solver can round its own bounds.
/// </summary>
internal sealed class GainScale
{
    /// <summary>
    /// In units, what HiGHS's claims may be off by. No coefficient is above 10⁷ units, so this is at least 10⁻⁹ of the
    /// largest, and 10⁵ times the tolerance by which HiGHS calls a reduced cost 0.
    /// </summary>
    private const double Margin = 0.01;

    private readonly bool isInteger;
    private readonly bool isStep;
    private readonly double unit;

    /// <summary>For a model that writes a pair's gain as a sum, from its scene's values as they are given.</summary>
    /// <param name="problem">The instance.</param>
    /// <param name="engine">The solver.</param>
    /// <param name="terms">The most objective coefficients that one schedule adds up, with repeats.</param>
    public GainScale(Problem problem, NativeEngine engine, double terms)
        : this(problem, engine, terms, problem.Scenes.Select(scene => scene.LargestValue))
    {
    }

    /// <summary>For a model with one coefficient for each pair, visit and quota value that can be earned.</summary>
    public GainScale(Problem problem, NativeEngine engine)
        : this(problem, engine, 3.0 * problem.Slots * problem.InstrumentCount, [Scales.Largest(problem)])
    {
    }

    private GainScale(Problem problem, NativeEngine engine, double terms, IEnumerable<double> values)
    {
        var largest = values.DefaultIfEmpty().Max() is > 0 and var most ? most : 1;
        isInteger = engine == NativeEngine.CpSat;

        // CP-SAT's objective must stay exact in doubles; HiGHS needs coefficients of a moderate size.
        var finest = largest / (isInteger ? Math.Min(1e12, (1L << 50) / (Terms(problem) + 1.0)) : 1e7);
        isStep = problem.Step.Size >= finest;

        // Without a step, CP-SAT's roundings add a fifth of the tolerance at most, where its integers are long enough.
        var wanted = isInteger ? Tolerance.At(largest, problem.Unit) / 5 / Math.Max(1, terms) : 0;
        unit = isStep ? problem.Step.Size : Math.Max(finest, wanted);
    }

    /// <summary>The most observations and missed visits that one schedule can have.</summary>
    private static double Terms(Problem problem) =>
        ((double)problem.Slots * problem.InstrumentCount) + problem.Requests.Sum(request => (double)request.Wanted);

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
