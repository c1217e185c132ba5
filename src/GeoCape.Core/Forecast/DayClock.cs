using GeoCape.Core.Model;

namespace GeoCape.Core.Forecast;

/// <summary>The times of one day's slots.</summary>
internal sealed class DayClock(Instance day, BuildSettings settings)
{
    /// <summary>When each slot begins, and then when the last ends.</summary>
    public DateTimeOffset[] Times { get; } =
        [.. Enumerable.Range(0, settings.Slots + 1).Select(slot => day.TimeOf(slot)!.Value)];

    public int Slots => Times.Length - 1;

    /// <summary>Whether a slot lies wholly within some limits.</summary>
    public Func<int, bool> Within(TimeLimit? earliest, TimeLimit? latest)
    {
        var holds = TimeLimit.Between(earliest, latest, Times[0].AddHours(Math.Min(settings.Hours, 24) / 2));
        return slot => holds(Times[slot], Times[slot + 1]);
    }

    /// <summary>The stretches of slots that lie wholly within some limits.</summary>
    public SlotRange[] Stretches(TimeLimit? earliest, TimeLimit? latest) => SlotRange.Merge(
        Enumerable.Range(0, Slots).Where(Within(earliest, latest)).Select(slot => new SlotRange(slot, slot)));
}
