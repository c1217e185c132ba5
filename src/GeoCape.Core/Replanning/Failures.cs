using GeoCape.Core.Model;
using GeoCape.Core.Validation;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Replanning;

/// <summary>Past observations that yielded nothing: they leave the plan, but not its record.</summary>
internal static class Failures
{
    /// <summary>The past observation that the user means by a scene and any slot that it occupies.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public static Observation Find(Observation mark, IEnumerable<Observation> past, Dictionary<string, Scene> scenes)
    {
        var place = $"--failed {Quote(mark.Scene)} at slot {mark.Slot}";
        if (!scenes.TryGetValue(mark.Scene, out var scene))
        {
            throw Refusal.Of(place, InstanceValidator.NameFault(mark, scenes)!);
        }

        var own = past.Where(seen => seen.Scene == mark.Scene).ToList();
        return own.Find(seen => mark.Slot >= seen.Slot && mark.Slot < seen.Slot + scene.DurationIn(seen.Mode))
            ?? throw Refusal.Of(place, "the previous plan has no such observation before --now; " + (own.Count > 0
                ? $"the scene's nearest is at slot {own.MinBy(seen => Math.Abs(seen.Slot - mark.Slot))!.Slot}"
                : "the scene has none"));
    }

    /// <summary>
    /// Lists them in the day, and takes what they used off its budgets. One that was to begin in a block used nothing.
    /// </summary>
    public static Instance Record(Instance day, IEnumerable<Observation> failed)
    {
        var scenes = day.Scenes.ToDictionary(scene => scene.Id);
        var added = failed.Except(day.Failed).Where(seen => InstanceValidator.NameFault(seen, scenes) is null).ToList();
        var begun = day.Budgets.Count > 0 ? added.FindAll(HasBegun) : [];
        return day with
        {
            Failed = [.. day.Failed.Concat(added).OrderBy(seen => seen.Slot)],
            Budgets =
            [
                .. day.Budgets.Select(budget =>
                    budget with { Limit = Math.Max(0, budget.Limit - begun.Sum(seen => Use(seen, budget))) }),
            ],
        };

        bool HasBegun(Observation seen) => !Outage.AnyCovers(
            [.. Outage.Of(day).Where(outage => outage.Slots.First <= seen.Slot)], seen, day);

        long Use(Observation seen, Budget budget)
        {
            var scene = scenes[seen.Scene];
            var uses = scene.Modes.FirstOrDefault(mode => mode.Id == seen.Mode)?.Uses ?? scene.Uses;
            return seen.Slot < budget.First || seen.Slot > budget.Last
                ? 0
                : uses?.GetValueOrDefault(budget.Resource) ?? 0;
        }
    }
}
