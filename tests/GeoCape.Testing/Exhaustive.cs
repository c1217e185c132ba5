using System.Collections.Concurrent;
using System.Text.Json;
using GeoCape.Core.Model;

namespace GeoCape.Testing;

/// <summary>
/// The rules applied literally to every schedule of a small instance. It shares no logic with the product.
/// </summary>
internal static class Exhaustive
{
    /// <summary>By content, since many tests draw the same instances.</summary>
    private static readonly ConcurrentDictionary<string, Exact> Optima = new();

    public static double Optimum(Instance instance) => ExactOptimum(instance).ToDouble();

    public static Exact ExactOptimum(Instance instance) =>
        Optima.GetOrAdd(JsonSerializer.Serialize(instance), _ => Search(instance));

    /// <summary>The best gain, by trying every choice at every slot and remembering states already seen.</summary>
    public static Exact Search(Instance instance)
    {
        var (seen, slots) = (new Dictionary<string, Exact?>(), Horizon(instance));
        var longestSetup = instance.Setups.Select(setup => setup.Slots).DefaultIfEmpty().Max();
        return Best(0, []).Value;

        Exact? Best(int slot, Observation[] before)
        {
            if (slot == slots)
            {
                return Exact.Of(0);
            }

            // Only each scene's latest observation matters, and only while it can still pair, overlap or need a setup.
            var latest = before.Reverse().DistinctBy(o => o.Scene).Where(o =>
                slot <= Math.Max(o.Slot + Rule(instance, o).MaxSeparation, End(instance, o) + longestSetup));
            var counts = instance.Scenes.Select(scene =>
                Math.Min(before.Count(o => o.Scene == scene.Id), scene.MaxVisits ?? scene.Quota?.Visits ?? 0));
            var key = $"{slot}:{string.Join(';', latest.Select(o => $"{o.Scene},{o.Slot},{o.Mode}"))}:"
                + string.Join(',', counts);
            if (!seen.TryGetValue(key, out var best))
            {
                seen[key] = best = Choices(instance, slot, before).Max(next => next is null
                    ? Best(slot + 1, before)
                    : Earns(instance, before, next) + Best(slot + 1, [.. before, next]));
            }

            return best;
        }
    }

    /// <summary>Every feasible schedule with its gain, for instances of about ten slots.</summary>
    public static IEnumerable<(Observation[] Schedule, double Gain)> Schedules(Instance instance)
    {
        var slots = Horizon(instance);
        return From(0, [], 0);

        IEnumerable<(Observation[], double)> From(int slot, Observation[] before, double gain) => slot == slots
            ? [(before, gain)]
            : Choices(instance, slot, before).SelectMany(next =>
                next is null
                    ? From(slot + 1, before, gain)
                    : From(slot + 1, [.. before, next], gain + Earns(instance, before, next).ToDouble()));
    }

    /// <summary>A schedule's gain; null when it breaks a rule.</summary>
    public static double? GainOf(Instance instance, IEnumerable<Observation> schedule) =>
        ExactGainOf(instance, schedule)?.ToDouble();

    public static Exact? ExactGainOf(Instance instance, IEnumerable<Observation> schedule)
    {
        var (before, gain) = (new List<Observation>(), Exact.Of(0));
        foreach (var next in schedule.OrderBy(o => o.Slot))
        {
            if (!(instance.Fixed.Contains(next) || IsOpen(instance, next)) || !Follows(instance, before, next))
            {
                return null;
            }

            gain += Earns(instance, before, next);
            before.Add(next);
        }

        return instance.Fixed.All(before.Contains) ? gain : null;
    }

    private static int Horizon(Instance instance) =>
        1 + instance.Scenes.SelectMany(scene => scene.Windows).Select(w => w.Last)
        .Concat(instance.Fixed.Select(o => o.Slot)).DefaultIfEmpty().Max();

    /// <summary>What may start at a slot; null stands for nothing.</summary>
    private static IEnumerable<Observation> Choices(Instance instance, int slot, Observation[] before)
    {
        IEnumerable<Observation> choices = instance.Fixed.FirstOrDefault(o => o.Slot == slot) is { } pinned
            ? [pinned]
            : instance.Scenes
                .SelectMany(scene => scene.Modes.Select(mode => mode.Id).DefaultIfEmpty()
                    .Select(mode => new Observation(scene.Id, slot, mode)))
                .Where(o => IsOpen(instance, o)).Append(null);
        return choices.Where(next => next is null || Follows(instance, before, next));
    }

    private static bool IsOpen(Instance instance, Observation o) => o.Slot >= instance.Earliest
        && Enumerable.Range(o.Slot, End(instance, o) - o.Slot).All(slot =>
            SceneOf(instance, o).Windows.Any(w => w.First <= slot && slot <= w.Last)
            && !instance.Blocked.Any(w => w.First <= slot && slot <= w.Last));

    private static bool Follows(Instance instance, IEnumerable<Observation> before, Observation next) =>
        !(before.Count(o => o.Scene == next.Scene) >= SceneOf(instance, next).MaxVisits) && before.All(o =>
            next.Slot >= End(instance, o) + instance.Setups.Where(s =>
                s.From == Group(instance, o) && s.To == Group(instance, next)).Sum(s => s.Slots)
            && (o.Scene != next.Scene || next.Slot - o.Slot >= Rule(instance, o).MinSeparation));

    private static Exact Earns(Instance instance, IEnumerable<Observation> before, Observation next)
    {
        var (rule, scene, quality) = (Rule(instance, next), SceneOf(instance, next), QualityOf(instance, next));
        var own = (Exact.Of(scene.VisitValue) * quality)
            + Exact.Of(before.Count(o => o.Scene == next.Scene) < scene.Quota?.Visits ? scene.Quota.Value : 0);
        if (before.LastOrDefault(o => o.Scene == next.Scene) is not { } last
            || next.Slot - last.Slot > rule.MaxSeparation)
        {
            return own;
        }

        var width = Math.Max(1, rule.MaxSeparation - rule.MinSeparation);
        var past = next.Slot - last.Slot - rule.MinSeparation;
        var pair = (new Exact(width - past, width) * Exact.Of(rule.ValueAtMin))
            + (new Exact(past, width) * Exact.Of(rule.ValueAtMax));
        return own + (pair * new[] { QualityOf(instance, last), quality }.Min());
    }

    private static Exact QualityOf(Instance instance, Observation o) => Exact.Of(ModeOf(instance, o).Quality)
        * Exact.Of(SceneOf(instance, o).Quality.Where(q => q.First < End(instance, o) && q.Last >= o.Slot)
            .Select(q => q.Quality).Append(1).Min());

    private static Scene SceneOf(Instance instance, Observation o) =>
        instance.Scenes.First(scene => scene.Id == o.Scene);

    private static string Group(Instance instance, Observation o) => SceneOf(instance, o).Group ?? o.Scene;

    private static GainRule Rule(Instance instance, Observation o) => SceneOf(instance, o).Gain ?? instance.Gain;

    private static Mode ModeOf(Instance instance, Observation o) =>
        SceneOf(instance, o).Modes.FirstOrDefault(mode => mode.Id == o.Mode)
        ?? new Mode("", SceneOf(instance, o).Duration, 1);

    private static int End(Instance instance, Observation o) => o.Slot + ModeOf(instance, o).Duration;
}
