using System.Globalization;
using GeoCape.Core.Model;

namespace GeoCape.Core;

/// <summary>Figures as they are shown to people, the same in the terminal and in reports.</summary>
internal static class Wording
{
    /// <summary>Four decimals at most, but never so few that a small amount reads as 0.</summary>
    public static string Amount(double value) => (Math.Abs(value) < 1e-12 ? 0 : value)
        .ToString(Math.Abs(value) < 0.01 ? "G3" : "0.####", CultureInfo.InvariantCulture);

    public static string Percent(double share) => $"{Amount(Math.Round(100 * share, share < 1e-4 ? 7 : 2))}%";

    public static string Seconds(double seconds) => seconds switch
    {
        < 1 => $"{Amount(Math.Round(1000 * seconds, seconds < 0.01 ? 1 : 0))} ms",
        < 120 => $"{Amount(Math.Round(seconds, 1))} s",
        < 7200 => $"{Amount(Math.Round(seconds / 60, 1))} min",
        _ => $"{Amount(Math.Round(seconds / 3600, 1))} h",
    };

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"slot 57", and its time of day where the instance has a clock.</summary>
    public static string Slot(Instance instance, int slot) =>
        instance.TimeOf(slot) is { } time ? $"slot {slot} ({TimeOfDay(instance, time)} UTC)" : $"slot {slot}";

    public static string TimeOfDay(Instance instance, DateTimeOffset time) =>
        time.ToString(instance.SlotSeconds < 60 ? "HH:mm:ss" : "HH:mm", CultureInfo.InvariantCulture);

    /// <summary>The first few of a list, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 3) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");
}
