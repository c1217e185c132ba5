using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Dual;

/// <summary>What it takes to beat an incumbent, and what it proves that nothing does.</summary>
internal readonly record struct Goal(Problem Problem, double Gain)
{
    /// <summary>The least gain that counts as better: one step more, or without a step, half the tolerance.</summary>
    public double Target => Gain + (HasStep ? Problem.Step.Size - Rounding : Half);

    /// <summary>The bound on the schedules that miss the target.</summary>
    public double Ceiling => HasStep ? Gain : Target;

    /// <summary>Where losses cancel the gain to 0, all that is left of either is their rounding errors.</summary>
    public double Noise => Math.Abs(Gain) < 1e-9 * Problem.Unit
        ? Math.Min(4 * Tolerance.Rounding * Problem.Losses.Sum(), Tolerance.At(Problem.Unit))
        : 0;

    private double Half => Math.Max(Tolerance.At(Gain, Problem.Unit), Noise) / 2;

    /// <summary>On a mission a gain may be a small difference of large figures, with the errors of those.</summary>
    private double Rounding => (2 * Tolerance.Rounding * (Math.Abs(Gain) + Problem.Step.Size))
        + (Problem.IsMission ? Problem.Step.Size / 1000 : 0);

    private bool HasStep => Problem.Step.Size > Half;

    /// <summary>The size of the differences in gain that decide whether a bound can be reached.</summary>
    public double Resolution(double bound) => Math.Max(Target - Gain, (bound - Gain) / 4);

    /// <summary>A bound that is this far past the target closes with prices of few digits.</summary>
    public double Enough => Target - ((Target - Gain) / 50);

    /// <summary>Whether a bound leaves no room for a better schedule.</summary>
    public bool RulesOut(double bound) => bound < Target || bound <= Ceiling;
}
