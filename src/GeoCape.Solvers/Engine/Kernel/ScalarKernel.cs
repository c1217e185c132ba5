using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Kernel;

/// <summary>
/// The vector kernel's twin, and its stand-in for tracks whose blocks are too short to fill a vector.
/// </summary>
internal sealed class ScalarKernel : IKernel
{
    private readonly ChainScores pass;
    private readonly double[] rewards;
    private readonly double[] scores;

    public ScalarKernel(Track[] tracks)
    {
        pass = new ChainScores(tracks);
        (rewards, scores) = (new double[pass.MostNodes], new double[pass.MostNodes]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Plan(Track track, float[] costs, Span<Placement> chain, out float profit)
    {
        ChainScores.FillRewards(track, costs, rewards);
        profit = (float)pass.Score(track, rewards, scores);
        var count = 0;
        for (var node = pass.BestNode; node >= 0; node = pass.Links[node])
        {
            // Only a strictly better score makes a link, so no node of the chain is isolated.
            var (mode, offset) = Math.DivRem(node, track.Stride);
            if (!track.IsPin(offset, mode))
            {
                chain[count++] = track.At(offset, mode);
            }
        }

        return count;
    }
}
