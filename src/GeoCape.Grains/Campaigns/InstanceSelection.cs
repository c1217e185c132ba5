using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Campaigns;

/// <summary>Filters, sorts and pages a campaign's instances.</summary>
internal static class InstanceSelection
{
    private static readonly Comparer<string> ByName = Comparer<string>.Create(CompareNames);

    public static (int Total, InstanceStatus[] Page) Of(IEnumerable<InstanceStatus> all, InstanceQuery query)
    {
        var matches = all.Where(one => one.Name.Contains(query.Search, StringComparison.OrdinalIgnoreCase)
            && (query.Labels.Length == 0 || Array.IndexOf(query.Labels, one.Label) >= 0)
            && (query.GapAbove is null || (!one.IsOptimal() && one.Gap > query.GapAbove))).ToList();
        var sign = query.IsDescending ? -1 : 1;
        var sorted = query.Order switch
        {
            InstanceOrder.Submitted => query.IsDescending ? Enumerable.Reverse(matches) : matches,
            InstanceOrder.Name when query.IsDescending => matches.OrderByDescending(one => one.Name, ByName),
            InstanceOrder.Name => matches.OrderBy(one => one.Name, ByName),
            _ => matches.OrderBy(one => (sign * FigureOf(one, query.Order)) ?? double.PositiveInfinity),
        };
        return (matches.Count, [.. sorted.Skip(query.Offset).Take(query.Count)]);
    }

    private static double? FigureOf(InstanceStatus instance, InstanceOrder order) => order switch
    {
        InstanceOrder.Label => (int)instance.Label,
        InstanceOrder.Gain => instance.Gain,
        InstanceOrder.Bound => instance.Bound,
        InstanceOrder.Gap => instance.IsOptimal() ? 0 : instance.Gap,
        _ => instance.Gain is null ? null : instance.Seconds,
    };

    /// <summary>Numbers count by their value, so that day-2 comes before day-10.</summary>
    private static int CompareNames(string one, string other)
    {
        ReadOnlySpan<char> left = one, right = other;
        while (left.Length > 0 && right.Length > 0)
        {
            var areNumbers = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]);
            var first = Take(ref left, areNumbers);
            var second = Take(ref right, areNumbers);
            var order = first.Length != second.Length
                ? first.Length - second.Length
                : first.CompareTo(second, StringComparison.OrdinalIgnoreCase);
            if (order != 0)
            {
                return order;
            }
        }

        return left.Length - right.Length;
    }

    /// <summary>Takes a number, less its leading zeros, or else one character.</summary>
    private static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text, bool isNumber)
    {
        var length = !isNumber ? 1 : text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var part = text[..length];
        text = text[length..];
        return isNumber ? part.TrimStart('0') : part;
    }
}
