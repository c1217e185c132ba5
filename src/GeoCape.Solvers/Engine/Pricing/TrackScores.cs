using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Pricing;

/// <summary>One track under some prices.</summary>
/// <param name="Track">The track.</param>
/// <param name="Best">Its best chain's profit, with the bonuses still in it.</param>
/// <param name="Rewards">By node.</param>
/// <param name="Forward">By count of observations and node: the best chain that ends there.</param>
/// <param name="Backward">The same for the best way to go on from there.</param>
internal sealed record TrackScores(Track Track, double Best, double[] Rewards, double[] Forward, double[] Backward)
{
    /// <summary>How far the best chain through a free node falls short of the track's best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Loss(int node)
    {
        var through = double.NegativeInfinity;
        for (var index = node; index < Forward.Length; index += Rewards.Length)
        {
            through = double.MaxNative(through, Forward[index] + Backward[index]);
        }

        return Best - (through - Rewards[node]);
    }

    /// <summary>The same for the best chain with a pair of nodes.</summary>
    public double Loss(int from, int to, double gain)
    {
        var through = double.NegativeInfinity;
        for (var layer = 0; layer < Track.Grades.Counts && GradedScores.Next(Track.Grades, layer) is >= 0 and var next;
            layer++)
        {
            through =
                Math.Max(through, Forward[(layer * Rewards.Length) + from] + Backward[(next * Rewards.Length) + to]);
        }

        return Best - (through + gain);
    }
}
