using GeoCape.Core.Rules;

namespace GeoCape.Core.Checking;

/// <summary>
/// Release 0.1.0 had absolute tolerances, so away from gains of about 1 a bound of its own can be false.
/// </summary>
internal static class FirstRelease
{
    public const string Version = "0.1.0";

    /// <summary>Up to these, its rounding errors stayed far inside its margin of 10⁻⁶.</summary>
    private const double LargestValue = 100, LargestPriceSum = 1e5;

    /// <summary>From either of these on, that margin cannot hide a better schedule.</summary>
    private const double LeastStep = 1e-5, LeastUnit = 0.5;

    public static bool MayHaveErred(Problem problem, IReadOnlyList<double>? prices) =>
        Array.Exists(problem.Scenes, scene => scene.LargestValue > LargestValue)
        || !((prices?.Sum() ?? 0) <= LargestPriceSum)
        || (problem.Step.Size < LeastStep && problem.Unit < LeastUnit);
}
