using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Client.Bench;

/// <summary>One portfolio's result for one instance and seed.</summary>
/// <param name="Contender">The portfolio.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Instance">The stem of the instance's file.</param>
/// <param name="Result">A checked result.</param>
/// <param name="PeakBytes">Of the process that solved it, with its children; null where that is not measured.</param>
internal sealed record Trial(Contender Contender, int Seed, string Instance, SolveResult Result, long? PeakBytes)
{
    /// <summary>The gaps whose times are reported; the last is the proof.</summary>
    public static IReadOnlyList<double> Targets { get; } = [0.01, 0.001, 0];

    /// <summary>The gap from each moment on, by time; exactly 0 once proved.</summary>
    public (double Seconds, double Gap)[] Curve { get; } =
    [
        .. (Result.Provenance?.Improvements ?? []).Select(step => (step.Seconds, GapOf(step.Gain, step.Bound))),
        (Result.Seconds, GapOf(Result.Gain, Result.Bound)),
    ];

    public Reference? Reference { get; init; }

    /// <summary>Its own gain, or the reference's if that is higher.</summary>
    public double BestKnown => Math.Max(Result.Gain, Reference?.Best ?? double.MinValue);

    public double Gap => Curve[^1].Gap;

    /// <returns>Null when the gap was never reached.</returns>
    public double? SecondsTo(double gap) =>
        Array.FindIndex(Curve, point => point.Gap <= gap) is >= 0 and var first ? Curve[first].Seconds : null;

    /// <summary>The gap is whole until the first improvement.</summary>
    public double GapAt(double seconds) => Curve.LastOrDefault(point => point.Seconds <= seconds, (0, Gap: 1.0)).Gap;

    private static double GapOf(double gain, double bound) =>
        Tolerance.Closes(bound, gain) ? 0 : SolveResult.GapOf(gain, bound);
}
