using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Tree;

/// <summary>
/// Tells the spans worth a split from the ties, with no trial. Chains take a span in some share of draws. If the use of
/// the slots explains little of that variance, the share can change at no cost. If it explains nearly all, the share is
/// <i>firm</i>: the prices must move far on both sides of a split, and both bounds fall.
/// </summary>
internal sealed unsafe class Sensitivity(RowDual prices)
{
    private const double LeastDoubt = 0.02;

    /// <summary>Added to the share of the variance that is not explained.</summary>
    private const double Play = 0.005;

    private const float Negligible = 1e-5f;

    private readonly int rows = prices.Chains.Rows.Count;
    private readonly int stride = prices.Hessian.Factor.Stride;

    /// <summary>By row: its use, in coordinates in which the rows are uncorrelated. So are the vectors below.</summary>
    private float[] whitened = [];
    private float[] pasts = [];
    private float[] futures = [];
    private float[] totals = [];

    /// <summary>For each start of each track, the firmest span from it, decided the way that the chains lean.</summary>
    /// <param name="space">The one that the bound was centred on last.</param>
    public IEnumerable<Decision> Rank(SearchSpace space)
    {
        prices.Prepare(new double[rows]);
        prices.Hessian.Factor.Invert(Lanes.Cleared(ref whitened, prices.Hessian.Factor.Size * stride));
        var doubts = new List<Doubt>();
        foreach (var (index, track) in space.Tracks.Index())
        {
            Work.Spend(prices.Chains.Paths[index].Arcs.Length * (10 + (rows / 10.0)));
            if (prices.Chains.Paths[index] is var paths && paths.Arcs.Length >= paths.Ends.Length)
            {
                Score(track, Covary(paths, prices.Chains.Flows(index)), space.Parameters.LengthBias, doubts);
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
        var (columns, size) = (prices.Chains.Starts, end.Length * stride);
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

                foreach (var (row, weight) in flows[node] > Negligible ? columns[start[node]] : [])
                {
                    Lanes.Add(past + (node * stride), weight, use + (row * stride), rows);
                }
            }

            // A node's future is weighted by its flow, and takes in the node itself.
            for (var node = end.Length - 1; node > 0; node--)
            {
                foreach (var (row, weight) in flows[node] > Negligible ? columns[start[node]] : [])
                {
                    Lanes.Add(future + (node * stride), weight * flows[node], use + (row * stride), rows);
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

                if (columns.SlotOf(start[node]) is var slot && slot != steps[^1].Slot)
                {
                    Lanes.Add(total + (steps.Count * stride), 1, total + ((steps.Count - 1) * stride), rows);
                    steps.Add((slot, steps[^1].Share));
                }

                var sum = total + ((steps.Count - 1) * stride);
                steps[^1] = (slot, steps[^1].Share + flows[node]);
                Lanes.Add(sum, 1, future + (node * stride), rows);
                Lanes.Add(sum, flows[node], past + (node * stride), rows);
                Lanes.Add(sum, -flows[node], past + ((end.Length - 1) * stride), rows);
                foreach (var (row, weight) in columns[start[node]])
                {
                    Lanes.Add(sum, -weight * flows[node], use + (row * stride), rows);
                }
            }
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(Track track, List<(int Slot, float Share)> steps, double lengthBias, List<Doubt> doubts)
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
                            * (1 + (lengthBias * (high - low) / nearest));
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
