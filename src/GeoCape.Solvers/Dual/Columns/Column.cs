using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Dual.Columns;

/// <summary>A variable of the programme over chains, with 1 in some rows and −1 in others. Immutable.</summary>
internal sealed record Column(int[] Plus, int[] Minus)
{
    /// <summary>Its other entries.</summary>
    public (int Row, double Weight)[] Weighted { get; init; } = [];

    /// <summary>The track whose chain this is; −1 for a route, and for a bound on a price.</summary>
    public int Track { get; init; } = -1;

    /// <summary>The chain's free observations, latest first.</summary>
    public Placement[] Chain { get; init; } = [];

    /// <summary>In the unit of its space.</summary>
    public double Gain { get; init; }
}
