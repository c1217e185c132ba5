using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Strategies.Split.Exact;

/// <summary>
/// The spans that a subproblem's best mixes of chains leave half taken. A span that any one of those mixes settles is
/// a tie: one side of a split on it would keep the bound. So each mix that turns up rules out more of them.
/// </summary>
internal sealed class Doubts
{
    private const double LeastDoubt = 10 * ChainProgramme.Trace;

    /// <summary>A long span decides more, so it counts up to this much more than a short one.</summary>
    private const double LengthBias = 0.2;

    /// <summary>Two spans are alike when both ends are within this share of the minimum separation.</summary>
    private const double Apart = 0.3;

    private readonly Track[] tracks;
    private readonly List<Span> spans = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Doubts(ChainProgramme programme)
    {
        tracks = programme.Space.Tracks;
        var totals = Totals(programme);
        for (var track = 0; track < tracks.Length; track++)
        {
            var (total, nearest) = (totals[track], Math.Min(tracks[track].Rules.Nearest, tracks[track].Length));
            var stride = 1 + (nearest / 24);
            for (var first = 0; first < tracks[track].Length; first += stride)
            {
                for (var end = first + 1; end <= Math.Min(first + nearest, tracks[track].Length); end += stride)
                {
                    if (total[end] - total[first] is > LeastDoubt and < 1 - LeastDoubt and var share)
                    {
                        var weight = 1 + (LengthBias * (end - first) / nearest);
                        spans.Add(new Span(track, first, end, share, Math.Min(share, 1 - share), weight));
                    }
                }
            }
        }
    }

    /// <summary>The most doubtful span that is unlike those given before, with its share in the first mix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Decision Decision, double Share)? Next()
    {
        if (spans.Count == 0)
        {
            return null;
        }

        var best = spans[0];
        foreach (var span in spans)
        {
            best = span.Doubt * span.Weight > best.Doubt * best.Weight ? span : best;
        }

        var apart = Math.Max(1, Apart * tracks[best.Track].Rules.Nearest);
        spans.RemoveAll(span =>
            span.Track == best.Track && Math.Abs(span.First - best.First) < apart
                && Math.Abs(span.End - best.End) < apart);
        return (new Decision(tracks[best.Track].At(best.First, 0), true, best.End - best.First), best.Share);
    }

    /// <summary>Takes in another mix that earns as much, or nearly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(ChainProgramme tie)
    {
        var (totals, kept) = (Totals(tie), 0);
        for (var at = 0; at < spans.Count; at++)
        {
            var span = spans[at];
            var share = totals[span.Track][span.End] - totals[span.Track][span.First];
            spans[kept] = span with { Doubt = Math.Min(span.Doubt, Math.Min(share, 1 - share)) };
            kept += spans[kept].Doubt > LeastDoubt ? 1 : 0;
        }

        spans.RemoveRange(kept, spans.Count - kept);
    }

    /// <summary>By track and offset: the share of starts before it.</summary>
    private double[][] Totals(ChainProgramme programme)
    {
        var totals = Array.ConvertAll(tracks, track => new double[track.Length + 1]);
        foreach (var (column, share) in programme.Mix)
        {
            foreach (var observation in column.Chain)
            {
                totals[column.Track][observation.Slot - tracks[column.Track].First + 1] += share;
            }
        }

        foreach (var total in totals)
        {
            for (var end = 1; end < total.Length; end++)
            {
                total[end] += total[end - 1];
            }
        }

        return totals;
    }

    private readonly record struct Span(int Track, int First, int End, double Share, double Doubt, double Weight);
}
