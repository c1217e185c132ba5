using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Pricing;

/// <summary>
/// A space's price bound in doubles, and what each node and arc loses against it. A schedule gains no more than the
/// bound less the loss of any one of its nodes, which is what lets a good incumbent rule most of them out.
/// </summary>
internal sealed class PricedSpace
{
    /// <summary>Covers the rounding errors of the sums behind a loss, in the tracks' unit.</summary>
    private const double Rounding = 1e-8;

    private readonly double total;

    public PricedSpace(SearchSpace space, float[] prices)
    {
        (Space, Prices, Scores) = (space, prices, new TrackScores[space.Tracks.Length]);
        var pass = new ChainScores(space.Tracks);
        total = new Route(space.Timeline).Plan(prices);
        for (var index = 0; index < Scores.Length; index++)
        {
            var track = space.Tracks[index];
            var nodes = track.Mask.Length;
            var (rewards, forward, backward) = (new double[nodes], new double[nodes], new double[nodes]);
            ChainScores.FillRewards(track, prices, rewards);
            pass.Score(track, rewards, backward, backwards: true);
            Scores[index] = new TrackScores(pass.Score(track, rewards, forward), rewards, forward, backward);
            total += Scores[index].Best;
        }
    }

    public SearchSpace Space { get; }

    public float[] Prices { get; }

    public TrackScores[] Scores { get; }

    /// <summary>No schedule of the space gains more. Not rounded to the gain step.</summary>
    public double Bound => Space.ToGain(total * (1 + 1e-13));

    /// <summary>A part of a space, at prices improved from the whole's until they rule out a target.</summary>
    public static PricedSpace Improve(
        SearchSpace part, float[] start, Pace pace, int iterations, double target, Func<bool> isOver) =>
        new(part, new PriceSearch(part, part.Usable(start), pace).Run(iterations, target, isOver).Best);

    /// <summary>The most that a schedule may lose and still gain the target; negative when none can.</summary>
    public double Slack(double target) => total - Space.FromGain(target) + Rounding + (1e-12 * total);

    /// <summary>The space less every node that no schedule gaining the target can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SearchSpace Reduce(double target)
    {
        var slack = Slack(target);
        var tracks = new Track[Scores.Length];
        for (var index = 0; index < tracks.Length; index++)
        {
            var (track, scores) = (Space.Tracks[index], Scores[index]);
            float[] mask = [.. track.Mask];
            for (var node = 0; node < mask.Length; node++)
            {
                if (mask[node] == 0 && scores.Loss(node) > slack)
                {
                    mask[node] = float.NegativeInfinity;
                }
            }

            tracks[index] = track with { Mask = mask };
        }

        return Space with { Tracks = tracks };
    }
}

/// <summary>By node of one track: its reward, and the best chains that end at it and that start at it.</summary>
internal sealed record TrackScores(double Best, double[] Rewards, double[] Forward, double[] Backward)
{
    /// <summary>How far the best chain through a free node falls short of the track's best.</summary>
    public double Loss(int node) => Best - (Forward[node] + Backward[node] - Rewards[node]);
}
