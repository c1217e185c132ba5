using GeoCape.Core.Model;

namespace GeoCape.Core.Validation;

/// <summary>The words of common faults. Each is null where there is no fault.</summary>
internal static class Faults
{
    public static string? At(string place, string? fault) => fault is null ? null : $"{place}: {fault}";

    public static string? Outside(string name, double value, double low, double high) =>
        value >= low && value <= high ? null
        : value > high ? $"{name} {value} is past the limit of {high:N0}"
        : low == 0 && value < 0 ? $"{name} {value} is negative"
        : $"{name} {value} must be at least {low}";

    public static string? TooMany(string items, long count, long limit) =>
        count > limit ? $"more {items} than the limit of {limit:N0}" : null;

    public static string? Unknown(string kind, string name, IReadOnlyCollection<string> known) =>
        known.Contains(name) ? null : $"unknown {kind} {TerminalText.Quote(name)}{Refusal.Suggest(name, known)}";

    public static string? First<T>(IEnumerable<T> items, Func<T, string?> faultOf) =>
        items.Select(faultOf).FirstOrDefault(fault => fault is not null);

    public static string? RangesFault(string what, IReadOnlyList<SlotRange> ranges)
    {
        foreach (var (first, last) in ranges)
        {
            var fault = last < first ? "is reversed: it ends before it starts"
                : first < 0 ? "starts before slot 0"
                : last >= Limits.Slots ? $"is past the limit of {Limits.Slots:N0} slots"
                : null;
            if (fault is not null)
            {
                return $"{what} [{first}, {last}] {fault}";
            }
        }

        return null;
    }
}
