using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Validation.Faults;

namespace GeoCape.Core.Validation;

/// <summary>Every rule and limit of an instance, checked before anything is allocated by slot.</summary>
internal static class InstanceValidator
{
    public const string DurationWithModes = "it has both 'duration' and 'modes'; each mode has its own duration";

    /// <exception cref="BadInputException">
    /// The first fault, after the name of its <paramref name="source"/>.
    /// </exception>
    public static void Validate(Instance instance, string source)
    {
        var fault = At("gain", GainFault(instance.Gain))
            ?? ScenesFault(instance)
            ?? MissionValidator.Fault(instance)
            ?? SetupsFault(instance)
            ?? RangesFault("blocked", instance.Blocked)
            ?? Outside("earliest", instance.Earliest, 0, Limits.Slots)
            ?? Outside("slots", instance.Slots ?? 0, 0, Limits.Slots)
            ?? FixedFault(instance)
            ?? FailedFault(instance)
            ?? ClockFault(instance);
        if (fault is not null)
        {
            throw Refusal.Of(source, fault);
        }
    }

    /// <summary>What is unknown about an observation's scene or mode, with the nearest name; else null.</summary>
    public static string? NameFault(Observation observation, IReadOnlyDictionary<string, Scene> scenes)
    {
        if (!scenes.TryGetValue(observation.Scene, out var scene))
        {
            return $"unknown scene {Quote(observation.Scene)}{Refusal.Suggest(observation.Scene, scenes.Keys)}";
        }

        var modes = scene.Modes.Select(mode => mode.Id);
        return (observation.Mode, scene.Modes.Count) switch
        {
            (null, 0) => null,
            (null, _) => $"scene {Quote(scene.Id)} needs a mode, one of {string.Join(", ", modes.Select(Quote))}",
            ({ } mode, 0) => $"unknown mode {Quote(mode)}; scene {Quote(scene.Id)} has no modes",
            ({ } mode, _) when !modes.Contains(mode) =>
                $"unknown mode {Quote(mode)} of scene {Quote(scene.Id)}{Refusal.Suggest(mode, modes)}",
            _ => null,
        };
    }

    private static string? ScenesFault(Instance instance)
    {
        if (instance.Scenes.Count > Limits.Scenes)
        {
            return $"more scenes than the limit of {Limits.Scenes:N0}";
        }

        var positions = new Dictionary<string, int>();
        var observable = 0L;
        foreach (var (index, scene) in instance.Scenes.Index())
        {
            if (string.IsNullOrWhiteSpace(scene.Id))
            {
                return $"scene number {index + 1} has an empty id";
            }

            if (!positions.TryAdd(scene.Id, index))
            {
                return $"duplicate scene id {Quote(scene.Id)}: scenes number {positions[scene.Id] + 1} and {index + 1}";
            }

            if (SceneFault(instance, scene) is { } fault)
            {
                return $"scene {Quote(scene.Id)}: {fault}";
            }

            observable += SlotRange.Merge(scene.Windows).Sum(window => window.Length);
            if (observable > Limits.SceneSlots)
            {
                return $"scene {Quote(scene.Id)}: more observable scene-slots than the limit of {Limits.SceneSlots:N0}";
            }
        }

        return null;
    }

    private static string? SceneFault(Instance instance, Scene scene) =>
        ((scene.Gain ?? instance.Gain) is null ? "it has no 'gain', and neither has the instance" : null)
        ?? GainFault(scene.Gain)
        ?? RangesFault("window", scene.Windows)
        ?? (scene.Closed.Count > 0
            ? RangesFault("closed stretch", [.. scene.Closed.Select(one => new SlotRange(one.First, one.Last))])
            : null)
        ?? Outside("lat", scene.Lat ?? 0, -90, 90)
        ?? Outside("lon", scene.Lon ?? 0, -180, 360)
        ?? Outside("duration", scene.Duration, 1, Limits.Slots)
        ?? (scene.Group is "" ? "its group is empty" : null)
        ?? (scene.Duration != 1 && scene.Modes.Count > 0 ? DurationWithModes : null)
        ?? ModesFault(scene.Modes)
        ?? (scene.Quality.Count > 0 ? QualityFault(scene.Quality) : null)
        ?? Outside("visitValue", scene.VisitValue, 0, Limits.Value)
        ?? Outside("quota: visits", scene.Quota?.Visits ?? 0, 0, Limits.Visits)
        ?? Outside("quota: value", scene.Quota?.Value ?? 0, 0, Limits.Value)
        ?? Outside("maxVisits", scene.MaxVisits ?? 0, 0, Limits.Visits);

    private static string? QualityFault(IReadOnlyList<QualityStretch> stretches)
    {
        QualityStretch? before = null;
        foreach (var next in stretches.OrderBy(stretch => stretch.First))
        {
            if (next.Quality is not (>= 0 and <= 1))
            {
                return $"quality {next.Quality} of slots [{next.First}, {next.Last}] must be from 0 to 1";
            }

            if (next.First <= before?.Last)
            {
                return $"quality stretches [{before.Value.First}, {before.Value.Last}] "
                    + $"and [{next.First}, {next.Last}] overlap";
            }

            before = next;
        }

        return RangesFault("quality stretch", [.. stretches.Select(next => new SlotRange(next.First, next.Last))]);
    }

    private static string? GainFault(GainRule? gain) => gain is null ? null
        : Outside("minSeparation", gain.MinSeparation, 1, Limits.Separation)
        ?? (gain.MaxSeparation < gain.MinSeparation
            ? $"maxSeparation {gain.MaxSeparation} is below minSeparation {gain.MinSeparation}"
            : null)
        ?? Outside("maxSeparation", gain.MaxSeparation, 1, Limits.Separation)
        ?? Outside("valueAtMin", gain.ValueAtMin, 0, Limits.Value)
        ?? Outside("valueAtMax", gain.ValueAtMax, 0, Limits.Value);

    private static string? ModesFault(IReadOnlyList<Mode> modes)
    {
        if (modes.Count > Limits.Modes)
        {
            return $"more modes than the limit of {Limits.Modes}";
        }

        var ids = new HashSet<string>();
        foreach (var mode in modes)
        {
            var fault = (string.IsNullOrWhiteSpace(mode.Id) ? "its id is empty" : null)
                ?? (ids.Add(mode.Id) ? null : "duplicate mode id")
                ?? Outside("duration", mode.Duration, 1, Limits.Slots)
                ?? RangesFault("window", mode.Windows ?? [])
                ?? (mode.Quality is > 0 and <= 1 ? null : $"quality {mode.Quality} must be above 0 and at most 1");
            if (fault is not null)
            {
                return $"mode {Quote(mode.Id)}: {fault}";
            }
        }

        return null;
    }

    private static string? SetupsFault(Instance instance)
    {
        var groups = instance.Scenes.Select(scene => scene.Group ?? scene.Id).Distinct().Index()
            .ToDictionary(group => group.Item, group => group.Index);
        var pairs = new HashSet<(int, int, string?)>(instance.Setups.Count);
        foreach (var setup in instance.Setups)
        {
            var fault = !groups.TryGetValue(setup.From, out var from) ? Unknown("group", setup.From, groups.Keys)
                : !groups.TryGetValue(setup.To, out var to) ? Unknown("group", setup.To, groups.Keys)
                : Outside("slots", setup.Slots, 0, Limits.Slots)
                ?? MissionValidator.InstrumentFault(instance, setup.Instrument)
                ?? (pairs.Add((from, to, setup.Instrument)) ? null : "duplicate setup for this pair");
            if (fault is not null)
            {
                return $"setup from {Quote(setup.From)} to {Quote(setup.To)}: {fault}";
            }
        }

        return null;
    }

    private static string? FixedFault(Instance instance)
    {
        if (instance.Fixed.Count == 0)
        {
            return null;
        }

        var scenes = instance.Scenes.ToDictionary(scene => scene.Id);
        var seen = new HashSet<Observation>();
        foreach (var pin in instance.Fixed)
        {
            var fault = NameFault(pin, scenes)
                ?? Outside("slot", pin.Slot, 0, Limits.Slots - scenes[pin.Scene].DurationIn(pin.Mode))
                ?? (seen.Add(pin) ? null : "it is listed twice");
            if (fault is not null)
            {
                return $"fixed observation of {Quote(pin.Scene)} at slot {pin.Slot}: {fault}";
            }
        }

        foreach (var (id, count) in instance.Fixed.CountBy(pin => pin.Scene))
        {
            if (count > scenes[id].MaxVisits)
            {
                return $"scene {Quote(id)}: it has {Wording.Count(count, "fixed observation")}, "
                    + $"more than its maxVisits of {scenes[id].MaxVisits}";
            }
        }

        // Without windows the problem is cheap to compile, and fixed observations are exempt from them.
        var problem = new Problem(instance with { Scenes = [.. instance.Scenes.Select(s => s with { Windows = [] })] });
        return Array.Find(problem.Budgets, budget => budget.Left < 0) is { } overspent
            ? $"fixed observations overspend {overspent.Name}: "
                + $"they use {overspent.Limit - overspent.Left}, and its limit is {overspent.Limit}"
            : At("fixed observations conflict", ScheduleRules.FindFault(problem, problem.Fixed));
    }

    private static string? FailedFault(Instance instance)
    {
        var scenes = instance.Failed.Count > 0 ? instance.Scenes.ToDictionary(scene => scene.Id) : [];
        return First(instance.Failed, lost => At(
            $"failed observation of {Quote(lost.Scene)} at slot {lost.Slot}",
            NameFault(lost, scenes) ?? Outside("slot", lost.Slot, 0, Limits.Slots - 1)));
    }

    private static string? ClockFault(Instance instance)
    {
        if (instance.SlotSeconds is not { } seconds)
        {
            return null;
        }

        if (!(seconds > 0 && double.IsFinite(seconds)))
        {
            return $"slotSeconds {seconds} must be above 0";
        }

        // Any slot up to the limit may be asked for its time, as a result or a command line can name it.
        var room = DateTimeOffset.MaxValue - (instance.Start ?? DateTimeOffset.UnixEpoch);
        return seconds * (Limits.Slots + 1) < room.TotalSeconds
            ? null
            : $"the clock overflows: with slotSeconds {seconds}, slot {Limits.Slots:N0} lies past the year 9999";
    }

    public static int DurationIn(this Scene scene, string? mode) =>
        scene.Modes.FirstOrDefault(candidate => candidate.Id == mode)?.Duration ?? scene.Duration;
}
