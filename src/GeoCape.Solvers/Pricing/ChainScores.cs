using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The kernel's recurrence in scalar doubles, forwards or backwards, with a monotone queue for the window.
/// </summary>
internal sealed class ChainScores
{
    private readonly int[] queues;
    private readonly Window[] windows;

    public ChainScores(Track[] tracks)
    {
        MostNodes = tracks.Select(track => track.Mask.Length).DefaultIfEmpty().Max();
        var plain = Array.FindAll(tracks, track => track.Grades.IsPlain);
        var modes = plain.Select(track => track.Rules.Modes).DefaultIfEmpty().Max();
        queues = new int[plain.Select(track => track.Mask.Length * track.Rules.Modes).DefaultIfEmpty().Max()];
        windows = new Window[modes * modes];
        Links = new int[tracks.Select(track => track.Mask.Length * track.Grades.Counts).DefaultIfEmpty().Max()];
    }

    public int MostNodes { get; }

    /// <summary>By node, after a pass: the node before it in its best chain, or −1.</summary>
    public int[] Links { get; }

    /// <summary>After a pass: where the best chain ends, or −1 for the empty one.</summary>
    public int BestNode { get; private set; }

    /// <summary>By node: what it earns by itself less its cost, or negative infinity where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillRewards(Track track, float[] costs, Span<double> rewards)
    {
        for (var mode = 0; mode < track.Rules.Modes; mode++)
        {
            var (occupancy, row) = (track.Rules.Occupancy[mode], track.Node(0, mode));
            var cells = costs.AsSpan(track.FirstCell(mode));
            var (cost, visit) = (0.0, track.Grades.Visit);
            for (var at = 1 - occupancy; at < track.Length; at++)
            {
                cost += at + occupancy <= cells.Length ? cells[at + occupancy - 1] : 0;
                if (at >= 0)
                {
                    var gain = visit > 0 ? visit * track.Grades.QualityOf(row + at) : 0;
                    rewards[row + at] = track.Mask[row + at] + gain - cost;
                    cost = occupancy > 1 ? cost - cells[at] : 0;
                }
            }

            track.Charge(mode, costs, rewards[row..]);
        }

        foreach (var pin in track.Pins)
        {
            rewards[pin] = track.PinBonus;
        }
    }

    /// <summary>Scores each node with the best chain that ends at it or, going backwards, starts at it.</summary>
    /// <returns>Going forwards, the best profit of any chain, the empty one included.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Score(Track track, ReadOnlySpan<double> rewards, Span<double> scores, bool backwards = false)
    {
        if (!track.Grades.IsPlain)
        {
            return ScoreGraded(track, rewards, scores, backwards);
        }

        var (rules, stride) = (track.Rules, track.Stride);
        var (direction, origin) = backwards ? (-1, track.Length - 1) : (1, 0);
        for (var pair = 0; pair < rules.Modes * rules.Modes; pair++)
        {
            var (mode, other) = Math.DivRem(pair, rules.Modes);
            var (from, to) = backwards ? (mode, other) : (other, mode);
            windows[pair] = new Window(rules.Near[from], rules.Value(from, to), rules.Slope(from, to), pair * stride);
        }

        var (best, bestNode) = (0.0, -1);
        for (var step = 0; step < track.Length; step++)
        {
            if (step % 256 == 0)
            {
                Interruption.Poll();
            }

            for (var mode = 0; mode < rules.Modes; mode++)
            {
                var (arrival, link) = (0.0, -1);
                for (var other = 0; other < rules.Modes; other++)
                {
                    ref var window = ref windows[(mode * rules.Modes) + other];
                    var (row, entering) = ((other * stride) + origin, step - window.Near);
                    if (entering >= 0
                        && scores[row + (direction * entering)] is > double.NegativeInfinity and var score)
                    {
                        while (window.Tail > window.Head && queues[window.Tail - 1] is var older
                            && scores[row + (direction * older)] + (window.Slope * (entering - older)) <= score)
                        {
                            window.Tail--;
                        }

                        queues[window.Tail++] = entering;
                        if (score > window.Unpaired)
                        {
                            (window.Unpaired, window.UnpairedNode) = (score, row + (direction * entering));
                        }
                    }

                    while (window.Head < window.Tail && step - queues[window.Head] > rules.Far)
                    {
                        window.Head++;
                    }

                    if (window.Unpaired > arrival)
                    {
                        (arrival, link) = (window.Unpaired, window.UnpairedNode);
                    }

                    if (window.Head < window.Tail && queues[window.Head] is var partner
                        && scores[row + (direction * partner)]
                            + window.Value + (window.Slope * (entering - partner)) is var paired
                        && paired > arrival)
                    {
                        (arrival, link) = (paired, row + (direction * partner));
                    }
                }

                var node = (mode * stride) + origin + (direction * step);
                (scores[node], Links[node]) = (arrival + rewards[node], link);
                if (scores[node] > best)
                {
                    (best, bestNode) = (scores[node], node);
                }
            }
        }

        BestNode = bestNode;
        return best;
    }

    private double ScoreGraded(Track track, ReadOnlySpan<double> rewards, Span<double> scores, bool backwards)
    {
        if (backwards)
        {
            GradedScores.Backward(track, rewards, scores);
            return double.NaN;
        }

        (var best, BestNode) = GradedScores.Forward(track, rewards, scores, Links);
        return best;
    }

    private struct Window(int near, double value, double slope, int start)
    {
        public readonly int Near = near;
        public readonly double Value = value;
        public readonly double Slope = slope;
        public int Head = start;
        public int Tail = start;
        public double Unpaired;
        public int UnpairedNode;
    }
}
