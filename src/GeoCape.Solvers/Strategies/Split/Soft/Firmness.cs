using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Strategies.Split.Soft;

/// <summary>
/// Tells the spans worth a split from the ties, with no trial. Chains take a span in some share of draws. If the use of
/// the slots explains little of that variance, the share can change at no cost. If it explains nearly all, the share is
/// <i>firm</i>: the prices must move far on both sides of a split, and both bounds fall.
/// </summary>
internal sealed unsafe class Firmness(SoftPrices prices)
{
    private const double LeastDoubt = 0.02;

    /// <summary>A long span decides more, so it counts up to this much more than a short one.</summary>
    private const double LengthBias = 0.2;

    /// <summary>Added to the share of the variance that is not explained.</summary>
    private const double Play = 0.005;

    private const float Negligible = 1e-5f;

    private readonly int rows = prices.Chains.Rows.Count;
    private readonly int stride = prices.Curvature.Factor.Stride;

    /// <summary>By row: its use, in coordinates in which the rows are uncorrelated. So are the vectors below.</summary>
    private float[] whitened = [];
    private float[] pasts = [];
    private float[] futures = [];
    private float[] totals = [];

    /// <summary>For each start of each track, the firmest span from it, decided the way that the chains lean.</summary>
    public IEnumerable<Decision> Rank(SearchSpace space, double[] settled, double temperature)
    {
        prices.Examine(space, settled, temperature);
        prices.Curvature.Factor.Invert(Lanes.Cleared(ref whitened, prices.Curvature.Factor.Size * stride));
        var doubts = new List<Doubt>();
        foreach (var (index, track) in space.Tracks.Index())
        {
            Interruption.Poll();
            if (prices.Chains.Paths[index] is var paths && paths.Arcs.Length >= paths.Ends.Length)
            {
                Score(track, Covary(paths, prices.Chains.Flows(index)), doubts);
            }
        }

        return doubts.OrderByDescending(doubt => doubt.Score).Select(doubt => doubt.Decision);
    }

    /// <summary>
    /// The slots at which chains start an observation, each with the share of starts up to it. Their covariance with
    /// the rows is left in <see cref="totals"/>. The first stands for none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int Slot, float Share)> Covary(LikelyPaths paths, ReadOnlySpan<float> flows)
    {
        ReadOnlySpan<int> end = paths.Ends, start = paths.Starts;
        var arcs = paths.Arcs;
        var (runs, size) = (prices.Chains.Rows.Runs, end.Length * stride);
        List<(int Slot, float Share)> steps = [(-1, 0)];
        fixed (float* past = Lanes.Cleared(ref pasts, size), future = Lanes.Cleared(ref futures, size))
        fixed (float* total = Lanes.Cleared(ref totals, size), use = whitened)
        {
            for (var node = 1; node < end.Length; node++)
            {
                foreach (var (source, share) in arcs[end[node - 1]..end[node]])
                {
                    var count = share * flows[node] > Negligible ? rows : 0;
                    Lanes.Add(past + (node * stride), share, past + (source * stride), count);
                }

                for (var (row, last) = runs[start[node]]; row < last && flows[node] > Negligible; row++)
                {
                    Lanes.Add(past + (node * stride), 1, use + (row * stride), rows);
                }
            }

            // A node's future is weighted by its flow, and takes in the node itself.
            for (var node = end.Length - 1; node > 0; node--)
            {
                for (var (row, last) = runs[start[node]]; row < last && flows[node] > Negligible; row++)
                {
                    Lanes.Add(future + (node * stride), flows[node], use + (row * stride), rows);
                }

                foreach (var (source, share) in arcs[end[node - 1]..end[node]])
                {
                    var count = share * flows[node] > Negligible ? rows : 0;
                    Lanes.Add(future + (source * stride), share, future + (node * stride), count);
                }
            }

            for (var node = 1; node < end.Length; node++)
            {
                if (start[node] == Network.NoStart || flows[node] <= Negligible)
                {
                    continue;
                }

                var (first, last) = runs[start[node]];
                if (prices.Chains.Rows.Cells[first] is var slot && slot != steps[^1].Slot)
                {
                    Lanes.Add(total + (steps.Count * stride), 1, total + ((steps.Count - 1) * stride), rows);
                    steps.Add((slot, steps[^1].Share));
                }

                var sum = total + ((steps.Count - 1) * stride);
                steps[^1] = (slot, steps[^1].Share + flows[node]);
                Lanes.Add(sum, 1, future + (node * stride), rows);
                Lanes.Add(sum, flows[node], past + (node * stride), rows);
                Lanes.Add(sum, -flows[node], past + ((end.Length - 1) * stride), rows);
                for (var row = first; row < last; row++)
                {
                    Lanes.Add(sum, -flows[node], use + (row * stride), rows);
                }
            }
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(Track track, List<(int Slot, float Share)> steps, List<Doubt> doubts)
    {
        var nearest = track.Rules.Nearest;
        fixed (float* total = totals)
        {
            for (var first = 1; first < steps.Count; first++)
            {
                var best = default(Doubt);
                for (var last = first; last < steps.Count && steps[last].Slot - steps[first].Slot < nearest; last++)
                {
                    var share = steps[last].Share - steps[first - 1].Share;
                    if (share > LeastDoubt && share < 1 - LeastDoubt)
                    {
                        var variance = share * (1 - share);
                        var explained = Lanes.Distance(total + (last * stride), total + ((first - 1) * stride), rows);

                        // The span takes in the unused slots beside it, as far as it may.
                        var high = Math.Min(
                            last + 1 < steps.Count ? steps[last + 1].Slot : track.First + track.Length,
                            steps[first].Slot + nearest);
                        var low = Math.Max(Math.Max(steps[first - 1].Slot + 1, track.First), high - nearest);
                        var score = variance / (Math.Max(0, 1 - (explained / variance)) + Play)
                            * (1 + (LengthBias * (high - low) / nearest));
                        best = score > best.Score
                            ? new Doubt(new Decision(track.At(low - track.First, 0), share >= 0.5, high - low), score)
                            : best;
                    }
                }

                doubts.AddRange(best.Score > 0 ? [best] : []);
            }
        }
    }

    private readonly record struct Doubt(Decision Decision, double Score);
}
