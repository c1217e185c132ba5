using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>A blocked stretch of one instrument, or of all.</summary>
/// <param name="Instrument">Null for all.</param>
/// <param name="Slots">The stretch.</param>
internal sealed record Outage(string? Instrument, SlotRange Slots)
{
    public static IEnumerable<Outage> Of(Instance day) => day.Blocked.Select(slots => new Outage(null, slots))
        .Concat(day.Instruments.SelectMany(one => one.Blocked.Select(slots => new Outage(one.Id, slots))));

    /// <summary>The day with these too, but for any of an instrument that it lacks.</summary>
    public static Instance AddTo(Instance day, IEnumerable<Outage> outages)
    {
        var slotsOf = outages.ToLookup(outage => outage.Instrument, outage => outage.Slots);
        return day with
        {
            Blocked = [.. day.Blocked.Union(slotsOf[null])],
            Instruments =
                [.. day.Instruments.Select(one => one with { Blocked = [.. one.Blocked.Union(slotsOf[one.Id])] })],
        };
    }

    /// <summary>The time that an observation takes of its instrument; null where the day lacks its scene.</summary>
    public static Outage? During(Observation seen, Instance day)
    {
        if (day.Scenes.FirstOrDefault(scene => scene.Id == seen.Scene) is not { } scene)
        {
            return null;
        }

        var mode = scene.Modes.FirstOrDefault(mode => mode.Id == seen.Mode);
        var last = seen.Slot + (mode?.Duration ?? scene.Duration) - 1;
        return new Outage(day.InstrumentOf(scene, mode), new(seen.Slot, last));
    }

    public static bool AnyCovers(IReadOnlyCollection<Outage> outages, Observation seen, Instance day) =>
        outages.Count > 0 && During(seen, day) is { } needed && outages.Any(outage =>
            (outage.Instrument is null || outage.Instrument == needed.Instrument)
            && outage.Slots.First <= needed.Slots.Last && needed.Slots.First <= outage.Slots.Last);
}
