using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual;

/// <summary>One track under some prices.</summary>
/// <param name="Track">The track.</param>
/// <param name="Best">Its best chain's profit, with the bonuses still in it.</param>
/// <param name="Rewards">By node.</param>
/// <param name="Forward">By count of observations and node: the best chain that ends there.</param>
/// <param name="Backward">The same for the best way to go on from there.</param>
internal sealed record TrackScores(Track Track, double Best, double[] Rewards, double[] Forward, double[] Backward)
{
    public static TrackScores Of(Track track, float[] prices, ChainScores pass)
    {
        Work.Spend(15 * track.Steps);
        var scored = track.Mask.Length * track.Grades.Counts;
        var (rewards, forward, backward) = (new double[track.Mask.Length], new double[scored], new double[scored]);
        ChainScores.FillRewards(track, prices, rewards);
        pass.Score(track, rewards, backward, backwards: true);
        return new TrackScores(track, pass.Score(track, rewards, forward), rewards, forward, backward);
    }

    /// <summary>The track less the nodes that lose more than this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Track Within(double loss)
    {
        float[] mask = [.. Track.Mask];
        for (var node = 0; node < mask.Length; node++)
        {
            if (mask[node] > float.NegativeInfinity && ReducedCost(node) > loss)
            {
                mask[node] = float.NegativeInfinity;
            }
        }

        return Track with { Mask = mask };
    }

    /// <summary>How far the best chain through a free node falls short of the track's best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReducedCost(int node)
    {
        var through = double.NegativeInfinity;
        for (var index = node; index < Forward.Length; index += Rewards.Length)
        {
            through = double.MaxNative(through, Forward[index] + Backward[index]);
        }

        return Best - (through - Rewards[node]);
    }

    /// <summary>The same for the best chain with a pair of nodes.</summary>
    public double ReducedCost(int from, int to, double gain)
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
