using System.Globalization;
using GeoCape.Core.Checking;
using GeoCape.Core.Model;

namespace GeoCape.Core.Reports;

/// <summary>The stretch of slots that the timeline shows, and round times to mark on it.</summary>
internal sealed class TimeAxis
{
    private const int MostTicks = 16;
    private const int Day = 86_400;

    private static readonly int[] RoundSeconds =
        [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, Day];

    public TimeAxis(CheckedPlan plan)
    {
        var instance = plan.Instance;
        var used = SlotRange.Merge(instance.Scenes.SelectMany(scene => scene.Windows)
            .Concat(instance.Slots is > 0 and var day ? [new(0, day - 1)] : [])
            .Concat(plan.Schedule.Select(seen => new SlotRange(seen.Slot, plan.Problem.End(seen) - 1))));
        (First, Slots) = used.Length > 0 ? (used[0].First, used[^1].Last + 1 - used[0].First) : (0, 1);
        HasClock = instance.TimeOf(0) is not null;
        Ticks = [.. HasClock ? ClockTicks(instance) : SlotTicks()];
    }

    public int First { get; }

    public int Slots { get; }

    public bool HasClock { get; }

    /// <summary>Each with its place from the left, in percent.</summary>
    public IReadOnlyList<(double Place, string Label)> Ticks { get; }

    /// <summary>The least of 1, 2, 5, 10, 20 and so on (or 0.5, 0.2...) that is at least this.</summary>
    public static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    }

    /// <summary>A slot's start from the left, in percent.</summary>
    public double PlaceOf(double slot) => 100 * Math.Clamp((slot - First) / Slots, 0, 1);

    private IEnumerable<(double, string)> SlotTicks()
    {
        var step = (int)RoundStep(Math.Max(1, (double)Slots / MostTicks));
        for (var slot = (First + step - 1) / step * step; slot < First + Slots; slot += step)
        {
            yield return (PlaceOf(slot), slot.ToString(CultureInfo.InvariantCulture));
        }
    }

    private IEnumerable<(double, string)> ClockTicks(Instance instance)
    {
        var (start, span) = (instance.TimeOf(First)!.Value, Slots * instance.SlotSeconds!.Value);
        var step = span / MostTicks <= Day
            ? RoundSeconds.First(seconds => seconds >= span / MostTicks)
            : Day * RoundStep(span / MostTicks / Day);
        for (var offset = (step - (start.TimeOfDay.TotalSeconds % step)) % step; offset < span; offset += step)
        {
            var time = start.AddSeconds(Math.Round(offset, 3));
            var layout = step < 60 ? "HH:mm:ss" : time.TimeOfDay == TimeSpan.Zero && span > Day ? "d MMM" : "HH:mm";
            yield return (100 * offset / span, time.ToString(layout, CultureInfo.InvariantCulture));
        }
    }
}
