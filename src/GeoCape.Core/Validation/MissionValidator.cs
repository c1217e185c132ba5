using GeoCape.Core.Model;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Validation.Faults;

namespace GeoCape.Core.Validation;

/// <summary>The rules and limits of instruments, budgets, requests and changes. The scenes must be valid.</summary>
internal static class MissionValidator
{
    public static string? Fault(Instance instance) =>
        InstrumentsFault(instance) ?? BudgetsFault(instance) ?? RequestsFault(instance) ?? ChangesFault(instance);

    public static string? InstrumentFault(Instance instance, string? name) => name is null ? null
        : instance.Instruments.Count == 0 ? $"unknown instrument {Quote(name)}; the instance lists no 'instruments'"
        : instance.Instruments.Any(known => known.Id == name) ? null
        : Unknown("instrument", name, [.. instance.Instruments.Select(known => known.Id)]);

    private static string? InstrumentsFault(Instance instance)
    {
        var (ids, count) = (new HashSet<string>(), (long)instance.Instruments.Count);
        var slots = instance.Scenes.SelectMany(scene => scene.Windows).Select(window => window.Last + 1L)
            .Concat(instance.Fixed.Select(pin => Math.Min(pin.Slot + 1L, Limits.Slots)));
        return TooMany("instruments", count, Limits.Instruments)
            ?? First(instance.Instruments, instrument => At(
                $"instrument {Quote(instrument.Id)}",
                IdFault(instrument.Id, ids) ?? RangesFault("blocked", instrument.Blocked)))
            ?? (count < 2 ? null
                : TooMany("slots on all instruments", count * slots.DefaultIfEmpty().Max(), Limits.InstrumentSlots)
                ?? TooMany("setups on all instruments", SetupsOnAll(instance), Limits.InstrumentSetups))
            ?? InScenes(instance, (instrument, _) => InstrumentFault(instance, instrument));
    }

    private static long SetupsOnAll(Instance instance) =>
        instance.Setups.Sum(setup => setup.Instrument is null ? instance.Instruments.Count : 1L);

    private static string? BudgetsFault(Instance instance)
    {
        var (used, capped) = (new HashSet<string>(), instance.Budgets.Select(budget => budget.Resource).ToHashSet());
        return TooMany("budgets", instance.Budgets.Count, Limits.Budgets)
            ?? InScenes(instance, (_, uses) => uses is null ? null : At("uses", First(uses, UseFault)))
            ?? First(instance.Budgets.Index(), budget =>
                At($"budget {budget.Index + 1}, of {Quote(budget.Item.Resource)}", BudgetFault(budget.Item)))
            ?? (used.IsSubsetOf(capped) ? null : InScenes(instance, (_, uses) => First(uses?.Keys ?? [], SlipFault)));

        string? UseFault(KeyValuePair<string, long> use) =>
            (string.IsNullOrWhiteSpace(use.Key) ? "a resource's name is empty" : null)
            ?? Outside(Quote(use.Key), use.Value, 0, Limits.Use)
            ?? (used.Add(use.Key) ? TooMany("resources", used.Count, Limits.Resources) : null);

        string? BudgetFault(Budget budget) =>
            (used.Contains(budget.Resource) ? null
                : $"no scene or mode uses this resource{Refusal.Suggest(budget.Resource, used)}")
            ?? Outside("limit", budget.Limit, 0, Limits.Budget)
            ?? StretchFault(budget.First, budget.Last);

        // A resource needs no budget, but a misspelt one would escape its budget in silence.
        string? SlipFault(string resource) =>
            !capped.Contains(resource) && capped.FirstOrDefault(known => Refusal.IsNear(resource, known)) is { } near
                ? $"unknown resource {Quote(resource)}; did you mean {Quote(near)}? If not, give it a budget too"
                : null;
    }

    private static string? RequestsFault(Instance instance)
    {
        if (instance.Requests.Count == 0)
        {
            return null;
        }

        var (ids, scenes) = (new HashSet<string>(), instance.Scenes.ToDictionary(scene => scene.Id));
        return TooMany("requests", instance.Requests.Count, Limits.Requests)
            ?? First(instance.Requests, request => At(
                $"request {Quote(request.Id)}",
                IdFault(request.Id, ids)
                ?? Unknown("scene", request.Scene, scenes.Keys)
                ?? Outside("visits", request.Visits, 0, Limits.Visits)
                ?? Outside("penalty", request.Penalty, 0, Limits.Value)
                ?? Outside("minQuality", request.MinQuality, 0, 1)
                ?? StretchFault(request.First, request.Last)))
            ?? TooMany(
                "stretches of quality, counted for each request and mode,",
                instance.Requests.Select(request => scenes[request.Scene])
                    .Sum(scene => (long)scene.Quality.Count * Math.Max(1, scene.Modes.Count)),
                Limits.SceneSlots);
    }

    private static string? ChangesFault(Instance instance)
    {
        if (instance.Changes is not { } changes)
        {
            return null;
        }

        var (seen, scenes) = (new HashSet<Observation>(), instance.Scenes.ToDictionary(scene => scene.Id));
        return At("changes", Outside("cost", changes.Cost, 0, Limits.Value)
            ?? TooMany("earlier observations", changes.From.Count, Limits.InstrumentSlots)
            ?? First(changes.From, earlier => (InstanceValidator.NameFault(earlier, scenes)
                ?? Outside("slot", earlier.Slot, 0, Limits.Slots - 1)
                ?? (seen.Add(earlier) ? null : "it is listed twice")) is { } fault
                ? $"observation of {Quote(earlier.Scene)} at slot {earlier.Slot}: {fault}"
                : null));
    }

    /// <summary>The first fault in the instrument and the uses that a scene or a mode states.</summary>
    private static string? InScenes(
        Instance instance, Func<string?, IReadOnlyDictionary<string, long>?, string?> faultOf) =>
        First(instance.Scenes, scene => (faultOf(scene.Instrument, scene.Uses) ?? First(scene.Modes, mode =>
            faultOf(mode.Instrument, mode.Uses) is { } inMode ? $"mode {Quote(mode.Id)}: {inMode}" : null)) is { } fault
            ? $"scene {Quote(scene.Id)}: {fault}"
            : null);

    private static string? IdFault(string id, HashSet<string> earlier) =>
        string.IsNullOrWhiteSpace(id) ? "its id is empty" : earlier.Add(id) ? null : "duplicate id";

    private static string? StretchFault(int first, int? last) =>
        RangesFault("its stretch", [new(first, last ?? Math.Max(first, Limits.Slots - 1))]);
}
