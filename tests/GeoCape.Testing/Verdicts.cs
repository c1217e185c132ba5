using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Testing;

/// <summary>Holds claims against an optimum in exact fractions.</summary>
internal static class Verdicts
{
    /// <summary>A bound is a double, which stands for a multiple of the gain step to within its last digits.</summary>
    public static bool IsBelow(double bound, Exact optimum) =>
        double.IsNegativeInfinity(bound)
        || (Exact.Of(bound) * Exact.Of(bound < 0 ? 0.9999999999999 : 1.0000000000001)).CompareTo(optimum) < 0;

    /// <summary>What is false in a result, or in what the checker makes of it; null if nothing is.</summary>
    public static string Fault(Instance instance, SolveResult result, Exact optimum)
    {
        var (report, best) = (ResultChecker.Check(instance, result), optimum.ToDouble());
        var tolerance = Math.Max(1e-6 * Math.Min(1, Math.Abs(best)), 1.1e-12 * Math.Abs(best));
        return Exhaustive.ExactGainOf(instance, result.Observations) is not { } gain ? "the schedule is infeasible"
            : !report.IsValid ? report.Faults[0]
            : IsBelow(result.Bound, optimum) ? $"the bound {result.Bound} is below {best}"
            : IsBelow(report.CertifiedBound.Value, optimum) ? $"check proves {report.CertifiedBound}, below {best}"
            : (result.IsOptimal || report.IsCertifiedOptimal) && (optimum - gain).ToDouble() > tolerance
                ? $"{gain.ToDouble()} is called optimal, but {best} is"
                : null;
    }
}
