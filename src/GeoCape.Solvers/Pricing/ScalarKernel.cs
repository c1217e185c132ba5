using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The vector kernels' twin in doubles, and their stand-in for tracks whose blocks are too short to fill a vector.
/// </summary>
internal sealed class ScalarKernel : IKernel
{
    private readonly ChainScores pass;
    private readonly double[] rewards;
    private readonly double[] scores;

    public ScalarKernel(Track[] tracks)
    {
        pass = new ChainScores(tracks);
        (rewards, scores) = (new double[pass.MostNodes], new double[pass.Links.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Plan(Track track, float[] costs, Span<Placement> chain, out double profit)
    {
        ChainScores.FillRewards(track, costs, rewards);
        profit = pass.Score(track, rewards, scores) - track.Bonuses;
        var count = 0;
        for (var index = pass.BestNode; index >= 0; index = pass.Links[index])
        {
            // Only a strictly better score makes a link, so no node of the chain is idle.
            var (mode, offset) = Math.DivRem(index % track.Mask.Length, track.Stride);
            if (track.IsFree(offset, mode))
            {
                chain[count++] = track.At(offset, mode);
            }
        }

        return count;
    }
}
