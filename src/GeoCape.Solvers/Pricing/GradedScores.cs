using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The graded kernel's recurrence in scalar doubles, forwards and backwards. Scores are in layers: a node as the first
/// observation of its chain, as the second, and so on to the last count that the track tells apart.
/// </summary>
internal static class GradedScores
{
    /// <summary>The layer after another, counted from 0; −1 where the limit allows none.</summary>
    public static int Next(Grades grades, int layer) =>
        layer + 1 < grades.Counts ? layer + 1 : grades.IsLimited ? -1 : layer;

    /// <summary>Scores each node with the best chain that ends at it, before the quota pays.</summary>
    /// <param name="track">The track.</param>
    /// <param name="rewards">By node.</param>
    /// <param name="scores">By layer and node.</param>
    /// <param name="links">Receives each score's predecessor as an index into the scores, or −1.</param>
    /// <returns>The best profit of any chain, and where it ends; −1 for the empty one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Profit, int End) Forward(
        Track track, ReadOnlySpan<double> rewards, Span<double> scores, Span<int> links)
    {
        var (rules, grades, nodes, stride) = (track.Rules, track.Grades, track.Mask.Length, track.Stride);
        var qualities = grades.Qualities.AsSpan(Timeline.Margin);
        var (best, end, gains) = (0.0, -1, rules.Gains);
        for (var layer = 0; layer < grades.Counts; layer++)
        {
            var (lowest, highest) = (Math.Max(0, layer - 1), Next(grades, layer) == layer ? layer : layer - 1);
            var (unpaired, unpairedLink) = (layer == 0 ? 0 : double.NegativeInfinity, -1);
            for (var at = 0; at < track.Length; at++)
            {
                Interruption.Poll();
                for (var to = 0; to < rules.Modes; to++)
                {
                    var node = (to * stride) + at;
                    var (paired, link) = (double.NegativeInfinity, -1);
                    for (var row = lowest * rules.Modes; row < (highest + 1) * rules.Modes; row++)
                    {
                        var (from, here) = (row % rules.Modes, (row * stride) + at);
                        var near = rules.Near[from];
                        if (near <= at && scores[here - near] > unpaired)
                        {
                            (unpaired, unpairedLink) = (scores[here - near], here - near);
                        }

                        var far = rewards[node] > double.NegativeInfinity ? Math.Min(rules.Far, at) : 0;
                        for (var apart = near; apart <= far; apart++)
                        {
                            var quality = double.MinNative(qualities[node], qualities[(from * stride) + at - apart]);
                            if (scores[here - apart] + (gains[apart] * quality) is var score && score > paired)
                            {
                                (paired, link) = (score, here - apart);
                            }
                        }
                    }

                    var index = (layer * nodes) + node;
                    (scores[index], links[index]) =
                        paired > unpaired ? (paired + rewards[node], link) : (unpaired + rewards[node], unpairedLink);
                    if (scores[index] + grades.Quota(layer + 1) is var total && total > best)
                    {
                        (best, end) = (total, index);
                    }
                }
            }
        }

        return (best, end);
    }

    /// <summary>Scores each node with its reward, the best that can follow it, and all that the quota pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(Track track, ReadOnlySpan<double> rewards, Span<double> scores)
    {
        var (rules, grades, nodes, stride) = (track.Rules, track.Grades, track.Mask.Length, track.Stride);
        var qualities = grades.Qualities.AsSpan(Timeline.Margin);
        var (unpaired, gains) = (new double[rules.Modes], rules.Gains);
        for (var layer = grades.Counts - 1; layer >= 0; layer--)
        {
            var next = Next(grades, layer);
            Array.Fill(unpaired, grades.Quota(layer + 1));
            for (var at = track.Length - 1; at >= 0; at--)
            {
                Interruption.Poll();
                for (var from = 0; from < rules.Modes; from++)
                {
                    var (node, near, left) = ((from * stride) + at, rules.Near[from], track.Length - 1 - at);
                    var best = double.NegativeInfinity;
                    for (var to = 0; to < rules.Modes && next >= 0 && near <= left; to++)
                    {
                        var here = (next * nodes) + (to * stride) + at;
                        unpaired[from] = double.MaxNative(unpaired[from], scores[here + near]);
                        var far = rewards[node] > double.NegativeInfinity ? Math.Min(rules.Far, left) : 0;
                        for (var apart = near; apart <= far; apart++)
                        {
                            var quality = double.MinNative(qualities[node], qualities[(to * stride) + at + apart]);
                            best = double.MaxNative(best, scores[here + apart] + (gains[apart] * quality));
                        }
                    }

                    scores[(layer * nodes) + node] = double.MaxNative(best, unpaired[from]) + rewards[node];
                }
            }
        }
    }
}
