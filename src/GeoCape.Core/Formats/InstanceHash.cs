using System.Security.Cryptography;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Formats;

/// <summary>
/// Hashes an instance in a canonical form. Stored work is keyed by this hash, so the bytes written for an existing
/// instance must never change: a new field may only add bytes at the end, and only where it is used.
/// </summary>
/// <remarks>The order of scenes and of modes counts, since stored schedules refer to them by position.</remarks>
internal static class InstanceHash
{
    public static string Of(Instance instance)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(instance.Start?.UtcTicks ?? -1);
        WriteNumber(writer, instance.SlotSeconds);
        writer.Write(instance.Scenes.Count);
        foreach (var scene in instance.Scenes)
        {
            WriteScene(writer, scene, scene.Gain ?? instance.Gain);
        }

        var setups = instance.Setups.Where(setup => setup is { Slots: > 0, Instrument: null })
            .OrderBy(setup => setup.From, StringComparer.Ordinal).ThenBy(setup => setup.To, StringComparer.Ordinal)
            .ToList();
        writer.Write(setups.Count);
        foreach (var setup in setups)
        {
            writer.Write(setup.From);
            writer.Write(setup.To);
            writer.Write(setup.Slots);
        }

        WriteRanges(writer, instance.Blocked);
        writer.Write(instance.Earliest);
        WriteObservations(writer, instance.Fixed);
        foreach (var (index, scene) in instance.Scenes.Index())
        {
            WriteWorth(writer, index, scene);
        }

        MissionHash.Write(writer, instance);
        return Convert.ToHexStringLower(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    public static void WriteObservations(BinaryWriter writer, IReadOnlyList<Observation> observations)
    {
        writer.Write(observations.Count);
        foreach (var observation in observations.OrderBy(seen => seen.Slot)
            .ThenBy(seen => seen.Scene, StringComparer.Ordinal).ThenBy(seen => seen.Mode, StringComparer.Ordinal))
        {
            writer.Write(observation.Scene);
            writer.Write(observation.Slot);
            writer.Write(observation.Mode ?? "");
        }
    }

    private static void WriteScene(BinaryWriter writer, Scene scene, GainRule? gain)
    {
        writer.Write(scene.Id);
        writer.Write(scene.Group ?? scene.Id);
        WriteNumber(writer, scene.Lat);
        WriteNumber(writer, scene.Lon);
        WriteRanges(writer, scene.Windows);
        writer.Write(gain?.MinSeparation ?? 0);
        writer.Write(gain?.MaxSeparation ?? 0);
        WriteNumber(writer, gain?.ValueAtMin);
        WriteNumber(writer, gain?.ValueAtMax);
        writer.Write(scene.Duration);
        writer.Write(scene.Modes.Count);
        foreach (var mode in scene.Modes)
        {
            writer.Write(mode.Id);
            writer.Write(mode.Duration);
            WriteNumber(writer, mode.Quality);
        }
    }

    /// <summary>
    /// Quality, the worth of a visit and the limit on visits; nothing for a scene that has none of them.
    /// </summary>
    private static void WriteWorth(BinaryWriter writer, int index, Scene scene)
    {
        var stretches = new QualityMap(scene.Quality).Stretches;
        if (stretches.Length == 0 && scene is { VisitValue: 0, Quota: null, MaxVisits: null })
        {
            return;
        }

        writer.Write(index);
        writer.Write(stretches.Length);
        foreach (var (first, last, quality) in stretches)
        {
            writer.Write(first);
            writer.Write(last);
            WriteNumber(writer, quality);
        }

        WriteNumber(writer, scene.VisitValue);
        WriteNumber(writer, scene.Quota?.Visits);
        WriteNumber(writer, scene.Quota?.Value);
        WriteNumber(writer, scene.MaxVisits);
    }

    public static void WriteRanges(BinaryWriter writer, IEnumerable<SlotRange> ranges)
    {
        var merged = SlotRange.Merge(ranges);
        writer.Write(merged.Length);
        foreach (var range in merged)
        {
            writer.Write(range.First);
            writer.Write(range.Last);
        }
    }

    public static void WriteNumber(BinaryWriter writer, double? number)
    {
        writer.Write(number.HasValue);

        // Minus zero is zero.
        writer.Write(number is null or 0 ? 0.0 : number.Value);
    }
}
