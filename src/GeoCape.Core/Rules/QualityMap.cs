using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>The quality of one scene's slots: 1 where none is listed. Immutable.</summary>
internal sealed class QualityMap
{
    private readonly SlotRange[] ranges;
    private readonly double[] values;

    /// <param name="stretches">In any order; they may not overlap.</param>
    public QualityMap(IReadOnlyList<QualityStretch> stretches)
    {
        Stretches = stretches.Count > 0 ? Canonical(stretches) : [];
        (ranges, values) = (new SlotRange[Stretches.Length], new double[Stretches.Length]);
        for (var at = 0; at < ranges.Length; at++)
        {
            (ranges[at], values[at]) = (new SlotRange(Stretches[at].First, Stretches[at].Last), Stretches[at].Quality);
        }
    }

    /// <summary>Those below 1, in order, with equal neighbours joined.</summary>
    public QualityStretch[] Stretches { get; }

    public bool IsGraded => values.Length > 0;

    /// <summary>The lowest quality of some consecutive slots.</summary>
    public double Lowest(int first, int count = 1)
    {
        var lowest = 1.0;
        for (var at = SlotRange.FirstReaching(ranges, first); at < ranges.Length && ranges[at].First < first + count;
            at++)
        {
            lowest = Math.Min(lowest, values[at]);
        }

        return lowest;
    }

    /// <summary><see cref="Lowest"/> for each start from a slot on, in linear time whatever the duration.</summary>
    public void Fill(int first, int duration, Span<double> lowest)
    {
        lowest.Fill(1);
        var next = SlotRange.FirstReaching(ranges, first);
        var (rising, head) = (new List<int>(), 0);
        for (var offset = 0; offset < lowest.Length && IsGraded; offset++)
        {
            for (; next < ranges.Length && ranges[next].First < first + offset + duration; next++)
            {
                while (rising.Count > head && values[rising[^1]] >= values[next])
                {
                    rising.RemoveAt(rising.Count - 1);
                }

                rising.Add(next);
            }

            head += head < rising.Count && ranges[rising[head]].Last < first + offset ? 1 : 0;
            lowest[offset] = head < rising.Count ? values[rising[head]] : 1;
        }
    }

    private static QualityStretch[] Canonical(IEnumerable<QualityStretch> stretches)
    {
        var joined = new List<QualityStretch>();
        foreach (var next in stretches.Where(stretch => stretch.Quality < 1).OrderBy(stretch => stretch.First))
        {
            if (joined is [.., var last] && last.Last + 1 == next.First && last.Quality == next.Quality)
            {
                joined[^1] = last with { Last = next.Last };
            }
            else
            {
                joined.Add(next);
            }
        }

        return [.. joined];
    }
}
