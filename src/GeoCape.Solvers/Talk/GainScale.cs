using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Talk;

/// <summary>The unit in which a model counts gain, and the way back from a solver's bound to a proven one.</summary>
/// <param name="Unit">The gain that one unit of the objective stands for.</param>
/// <param name="IsExact">Whether every gain is a whole number of units.</param>
/// <param name="RelativeError">The share of its bound by which the solver may be wrong.</param>
internal sealed record GainScale(double Unit, bool IsExact, double RelativeError)
{
    /// <summary>In units: a hundred times the tolerance by which HiGHS prunes.</summary>
    private const double AbsoluteError = 1e-4;

    /// <summary>
    /// For a solver in floating point: units so small that its tolerances stay far below 1e-6 of gain.
    /// </summary>
    public static GainScale ForFloats(Problem problem)
    {
        var largest = LargestValue(problem);
        return problem.Step.IsUsable && largest / problem.Step.Size <= 1e6
            ? new GainScale(problem.Step.Size, IsExact: true, 1e-10)
            : new GainScale(Math.Max(Math.Min(largest / 1e3, 1e-3), largest / 1e7), IsExact: false, 1e-10);
    }

    /// <summary>For a solver in integers: the coarsest units in which rounding up adds at most 2e-7 of gain.</summary>
    public static GainScale ForIntegers(Problem problem)
    {
        var (largest, scenes) = (LargestValue(problem), SceneStarts.Of(problem));

        // A pair adds up its value at the minimum, and the slope once for each further slot.
        var roundings = scenes.Sum(
            scene => (scene.MostObservations - 1.0) * (scene.LongestValued - scene.Rules.Gain.MinSeparation + 1));

        // The objective stays exact in doubles.
        var finest = largest * (scenes.Sum(scene => (double)scene.MostObservations) + 1) / (1L << 50);
        return problem.Step.Size >= Math.Max(finest, largest / 1e12)
            ? new GainScale(problem.Step.Size, IsExact: true, 1e-15)
            : new GainScale(
                Math.Max(finest, Math.Min(largest / 1e3, 2e-7 / Math.Max(1, roundings))), IsExact: false, 1e-15);
    }

    public double ToUnits(double gain) => IsExact ? Math.Round(gain / Unit) : gain / Unit;

    /// <summary>Never less than the gain, so that a bound in these units is a bound on the gain.</summary>
    public long ToWholeUnits(double gain) => (long)Math.Ceiling(ToUnits(gain));

    public double ToBound(double solverBound) =>
        (solverBound + AbsoluteError + (RelativeError * Math.Abs(solverBound))) * Unit;

    private static double LargestValue(Problem problem) =>
        problem.Scenes.Select(scene => scene.Gain.LargestValue).Append(1e-9).Max();
}
