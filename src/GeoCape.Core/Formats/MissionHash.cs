using GeoCape.Core.Model;
using static GeoCape.Core.Formats.InstanceHash;

namespace GeoCape.Core.Formats;

/// <summary>The end of an instance's canonical form. It is empty where no field of a mission is used.</summary>
/// <remarks>The order of instruments, budgets and requests counts, since prices refer to them by position.</remarks>
internal static class MissionHash
{
    public static void Write(BinaryWriter writer, Instance instance)
    {
        if (!instance.HasMissionFields)
        {
            return;
        }

        // No scene has this index, so what follows cannot be taken for a scene's worth.
        writer.Write(-1);
        WriteAll(writer, instance.Instruments, instrument =>
        {
            writer.Write(instrument.Id);
            WriteRanges(writer, instrument.Blocked);
        });
        foreach (var scene in instance.Scenes)
        {
            foreach (var mode in scene.Modes.DefaultIfEmpty())
            {
                WriteMode(writer, instance, scene, mode);
            }
        }

        var setups = instance.Setups.Where(setup => setup.Instrument is not null)
            .OrderBy(setup => setup.Instrument, StringComparer.Ordinal)
            .ThenBy(setup => setup.From, StringComparer.Ordinal).ThenBy(setup => setup.To, StringComparer.Ordinal);
        WriteAll(writer, [.. setups], setup =>
        {
            writer.Write(setup.Instrument!);
            writer.Write(setup.From);
            writer.Write(setup.To);
            writer.Write(setup.Slots);
        });
        WriteAll(writer, instance.Budgets, budget =>
        {
            writer.Write(budget.Resource);
            writer.Write(budget.Limit);
            writer.Write(budget.First);
            writer.Write(budget.Last ?? Limits.Slots - 1);
        });
        WriteAll(writer, instance.Requests, request => WriteRequest(writer, request));
        WriteNumber(writer, instance.Changes?.Cost);
        WriteObservations(writer, instance.Changes?.From ?? []);
    }

    private static void WriteMode(BinaryWriter writer, Instance instance, Scene scene, Mode? mode)
    {
        writer.Write(instance.InstrumentOf(scene, mode) ?? "");
        WriteRanges(writer, mode?.Windows ?? [new(0, Limits.Slots - 1)]);
        var uses = (mode?.Uses ?? scene.Uses)?.Where(use => use.Value > 0) ?? [];
        WriteAll(writer, [.. uses.OrderBy(use => use.Key, StringComparer.Ordinal)], use =>
        {
            writer.Write(use.Key);
            writer.Write(use.Value);
        });
    }

    private static void WriteRequest(BinaryWriter writer, Request request)
    {
        writer.Write(request.Id);
        writer.Write(request.Scene);
        writer.Write(request.Visits);
        writer.Write(request.First);
        writer.Write(request.Last ?? Limits.Slots - 1);
        WriteNumber(writer, request.MinQuality);
        WriteNumber(writer, request.Penalty);
        writer.Write(request.IsRequired);
    }

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }
}
