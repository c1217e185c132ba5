using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Pricing;

/// <summary>What it takes to beat an incumbent, and what it proves that nothing does.</summary>
internal readonly record struct Goal(Problem Problem, double Gain)
{
    /// <summary>The least gain that counts as better: one step more, or without a step, half the tolerance.</summary>
    public double Target => HasStep ? (Gain + Problem.Step.Size) * (1 - (2 * Tolerance.Rounding)) : Gain + Half;

    /// <summary>The bound on the schedules that miss the target.</summary>
    public double Ceiling => HasStep ? Gain : Target;

    private double Half => Tolerance.At(Gain, Problem.Unit) / 2;

    private bool HasStep => Problem.Step.Size > Half;

    /// <summary>The size of the differences in gain that decide whether a bound can be reached.</summary>
    public double Grain(double bound) => Math.Max(Target - Gain, (bound - Gain) / 4);

    /// <summary>Whether a bound leaves no room for a better schedule.</summary>
    public bool RulesOut(double bound) => bound < Target || bound <= Ceiling;
}
