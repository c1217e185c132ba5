namespace GeoCape.Core.Model;

/// <summary>A stretch of slots, inclusive at both ends.</summary>
public readonly record struct SlotRange(int First, int Last)
{
    internal int Length => Last - First + 1;

    /// <summary>The same slots as sorted ranges that neither overlap nor touch.</summary>
    internal static SlotRange[] Merge(IEnumerable<SlotRange> ranges)
    {
        var merged = new List<SlotRange>();
        foreach (var range in ranges.OrderBy(range => range.First))
        {
            if (merged.Count > 0 && range.First <= merged[^1].Last + 1)
            {
                merged[^1] = merged[^1] with { Last = Math.Max(merged[^1].Last, range.Last) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return [.. merged];
    }

    /// <summary>The index of the first merged range that ends at or after a slot; their count if none does.</summary>
    internal static int FirstReaching(SlotRange[] ranges, int slot)
    {
        var (low, high) = (0, ranges.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ranges[middle].Last < slot ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Whether one of some merged ranges holds all of these slots.</summary>
    internal static bool Holds(SlotRange[] ranges, int first, int last) =>
        FirstReaching(ranges, first) is var at && at < ranges.Length && ranges[at].First <= first
        && last <= ranges[at].Last;

    /// <summary>Where so many consecutive slots can start within some merged ranges.</summary>
    internal static IEnumerable<SlotRange> Starts(SlotRange[] ranges, int duration) => ranges
        .Where(range => range.Length >= duration)
        .Select(range => range with { Last = range.Last - duration + 1 });

    /// <summary>The slots that two lists of merged ranges have in common.</summary>
    internal static SlotRange[] Intersect(SlotRange[] one, SlotRange[] other) => Subtract(one, Subtract(one, other));

    /// <summary>The slots of <paramref name="ranges"/> outside <paramref name="holes"/>; both must be merged.</summary>
    internal static SlotRange[] Subtract(SlotRange[] ranges, SlotRange[] holes)
    {
        var rest = new List<SlotRange>();
        var next = 0;
        foreach (var range in ranges)
        {
            while (next < holes.Length && holes[next].Last < range.First)
            {
                next++;
            }

            var first = range.First;
            for (var hole = next; hole < holes.Length && holes[hole].First <= range.Last; hole++)
            {
                if (holes[hole].First > first)
                {
                    rest.Add(new SlotRange(first, holes[hole].First - 1));
                }

                first = holes[hole].Last + 1;
            }

            if (first <= range.Last)
            {
                rest.Add(new SlotRange(first, range.Last));
            }
        }

        return [.. rest];
    }
}
