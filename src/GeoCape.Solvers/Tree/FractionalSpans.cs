using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Tree;

/// <summary>
/// The spans that a relaxation's solution leaves half taken. One that an equally good solution makes whole is a tie:
/// one side of a split on it would keep the bound. So each such solution that turns up rules out more of them.
/// </summary>
internal sealed class FractionalSpans
{
    /// <summary>Two spans are alike when both ends are within this share of the minimum separation.</summary>
    private const double Apart = 0.3;

    private readonly Track[] tracks;
    private readonly ILookup<int, int> tracksOf;
    private readonly double leastDoubt;
    private readonly List<Span> spans = [];

    /// <param name="space">The subproblem.</param>
    /// <param name="shares">Its solution.</param>
    /// <param name="leastDoubt">A span whose share is this near to 0 or 1 is whole.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FractionalSpans(SearchSpace space, IEnumerable<(Placement Start, double Share)> shares, double leastDoubt)
    {
        (tracks, this.leastDoubt) = (space.Tracks, leastDoubt);
        tracksOf = Enumerable.Range(0, tracks.Length).ToLookup(track => tracks[track].Scene);
        var totals = Totals(shares);
        for (var track = 0; track < tracks.Length; track++)
        {
            var (total, nearest) = (totals[track], Math.Min(tracks[track].Rules.Nearest, tracks[track].Length));
            var stride = 1 + (nearest / 24);
            Work.Spend(50.0 * tracks[track].Length / stride);
            for (var first = 0; first < tracks[track].Length; first += stride)
            {
                for (var end = first + 1; end <= Math.Min(first + nearest, tracks[track].Length); end += stride)
                {
                    var share = total[end] - total[first];
                    if (Math.Min(share, 1 - share) is var doubt && doubt > leastDoubt)
                    {
                        var weight = 1 + (space.Parameters.LengthBias * (end - first) / nearest);
                        spans.Add(new Span(track, first, end, share, doubt, weight));
                    }
                }
            }
        }
    }

    /// <summary>
    /// Each is the most doubtful that is unlike those before it, and is decided the way that it leans.
    /// </summary>
    public IEnumerable<Decision> Ranked()
    {
        while (spans.Count > 0)
        {
            var best = spans.MaxBy(span => span.Doubt * span.Weight);
            var apart = Math.Max(1, Apart * tracks[best.Track].Rules.Nearest);
            spans.RemoveAll(span => span.Track == best.Track
                && Math.Abs(span.First - best.First) < apart && Math.Abs(span.End - best.End) < apart);
            yield return new Decision(tracks[best.Track].At(best.First, 0), best.Share >= 0.5, best.End - best.First);
        }
    }

    /// <summary>Takes in another solution that earns as much, or nearly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(IEnumerable<(Placement Start, double Share)> tie)
    {
        var totals = Totals(tie);
        foreach (ref var span in CollectionsMarshal.AsSpan(spans))
        {
            var share = totals[span.Track][span.End] - totals[span.Track][span.First];
            span = span with { Doubt = Math.Min(span.Doubt, Math.Min(share, 1 - share)) };
        }

        spans.RemoveAll(span => span.Doubt <= leastDoubt);
    }

    /// <summary>By track and offset: the share of starts before it.</summary>
    private double[][] Totals(IEnumerable<(Placement Start, double Share)> shares)
    {
        var totals = Array.ConvertAll(tracks, track => new double[track.Length + 1]);
        foreach (var (start, share) in shares)
        {
            var track = tracksOf[start.Scene].First(index => tracks[index].Spans(start.Slot));
            totals[track][start.Slot - tracks[track].First + 1] += share;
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
