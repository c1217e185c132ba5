using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Pricing;

/// <summary>What it takes to beat an incumbent, and what it proves that nothing does.</summary>
internal readonly record struct Goal(Problem Problem, double Gain)
{
    /// <summary>The least gain that counts as better: one step more, or without a step, half the tolerance.</summary>
    public double Target => Gain + (Problem.Step.IsUsable ? Problem.Step.Size : Tolerance.At(1) / 2);

    /// <summary>The bound on the schedules that miss the target.</summary>
    public double Ceiling => Problem.Step.IsUsable ? Gain : Target;
}
