using GeoCape.Core.Proofs;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>How a smoothed bound likes to be lowered. Distances are in temperatures.</summary>
/// <param name="Steps">The quasi-Newton steps from one centre.</param>
/// <param name="Centres">The most centres at one temperature.</param>
/// <param name="LongestStep">The most that one step may change a price.</param>
/// <param name="Cooling">The factor from one temperature to the next.</param>
/// <param name="IsNewton">
/// Whether it has its second derivatives. Steps are then few and long, so the memory of earlier ones is dropped at each
/// centre, and prices that have gone far are confirmed at a new one.
/// </param>
internal readonly record struct SmoothingSettings(
    int Steps, int Centres, double LongestStep, double Cooling, bool IsNewton);

/// <summary>
/// A Lagrangian bound as a function of its prices, with each maximum replaced by a temperature times the logarithm of a
/// sum of exponentials. That is smooth, and above the true bound by a multiple of the temperature. It is evaluated near
/// a <i>centre</i>, on the arcs that are likely there. All figures are in the tracks' unit, and only guide the search.
/// </summary>
internal interface ISmoothedDual : ISmooth
{
    int Size { get; }

    SmoothingSettings Settings { get; }

    /// <summary>A temperature at which rough prices soon converge.</summary>
    double Warm { get; }

    /// <summary>The sum of the gradient's sizes at which the prices evaluated last are good enough.</summary>
    double Imbalance { get; }

    /// <summary>A place to start, from some prices by cell.</summary>
    double[] Start(float[] guess);

    /// <param name="space">The whole, or a part of it.</param>
    /// <param name="prices">The centre.</param>
    /// <param name="temperature">Above 0.</param>
    /// <param name="caution">From 1 up: how firmly to hold the prices near it.</param>
    void Centre(SearchSpace space, double[] prices, double temperature, double caution);

    /// <summary>Prepares <see cref="ISmooth.Precondition"/> at the centre.</summary>
    void Prepare(double[] gradient);

    /// <summary>The bound itself, but for rounding.</summary>
    double Exact(SearchSpace space, double[] prices);

    /// <summary>The prices as a checker takes them, each moved by no more than a precision in gains.</summary>
    ProofNode ToLeaf(SearchSpace space, double[] prices, double precision);
}
