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

    /// <summary>The best gain, by trying every choice at every turn and remembering states already seen.</summary>
    public static Exact Search(Instance instance)
    {
        var (seen, turns) = (new Dictionary<string, Exact?>(), Turns(instance));
        var longestSetup = instance.Setups.Select(setup => setup.Slots).DefaultIfEmpty().Max();
        return Best(0, []).Value;

        Exact? Best(int turn, Observation[] before)
        {
            if (turn == turns.Length)
            {
                return Closing(instance, before);
            }

            // Of a scene on an instrument only the latest matters, while it can still pair, overlap or need a setup.
            var latest = before.Reverse().DistinctBy(o => (o.Scene, InstrumentOf(instance, o))).Where(o =>
                turns[turn].Slot
                    <= Math.Max(o.Slot + Rule(instance, o).MaxSeparation, End(instance, o) + longestSetup));
            var counts = instance.Scenes.Select(scene => (long)
                    Math.Min(before.Count(o => o.Scene == scene.Id), scene.MaxVisits ?? scene.Quota?.Visits ?? 0))
                .Concat(instance.Budgets.Select(b => b.Last < turns[turn].Slot ? 0 : Spent(instance, b, before)))
                .Concat(instance.Requests.Select(request => (long)Missing(instance, request, before)));
            var key = $"{turn}:{string.Join(';', latest.Select(o => $"{o.Scene},{o.Slot},{o.Mode}"))}:"
                + string.Join(',', counts);
            if (!seen.TryGetValue(key, out var best))
            {
                seen[key] = best = Choices(instance, turns[turn], before).Max(next => next is null
                    ? Best(turn + 1, before)
                    : Earns(instance, before, next) + Best(turn + 1, [.. before, next]));
            }

            return best;
        }
    }

    /// <summary>Every feasible schedule with its gain, for instances of about ten slots.</summary>
    public static IEnumerable<(Observation[] Schedule, double Gain)> Schedules(Instance instance)
    {
        var turns = Turns(instance);
        return From(0, [], 0);

        IEnumerable<(Observation[], double)> From(int turn, Observation[] before, double gain) => turn == turns.Length
            ? [(before, gain + Closing(instance, before).ToDouble())]
            : Choices(instance, turns[turn], before).SelectMany(next =>
                next is null
                    ? From(turn + 1, before, gain)
                    : From(turn + 1, [.. before, next], gain + Earns(instance, before, next).ToDouble()));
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

        return instance.Fixed.All(before.Contains) ? gain + Closing(instance, before) : null;
    }

    /// <summary>Each slot of each instrument, in order of time.</summary>
    private static (int Slot, string Instrument)[] Turns(Instance instance) =>
    [
        .. from slot in Enumerable.Range(0, Horizon(instance))
           from instrument in instance.Instruments.Select(one => one.Id).DefaultIfEmpty()
           select (slot, instrument),
    ];

    private static int Horizon(Instance instance) =>
        1 + instance.Scenes.SelectMany(scene => scene.Windows).Select(w => w.Last)
        .Concat(instance.Fixed.Select(o => o.Slot)).DefaultIfEmpty().Max();

    /// <summary>What may start at a turn; null stands for nothing.</summary>
    private static IEnumerable<Observation> Choices(
        Instance instance, (int Slot, string Instrument) turn, Observation[] before)
    {
        IEnumerable<Observation> choices = instance.Fixed.FirstOrDefault(IsDue) is { } pinned
            ? [pinned]
            : instance.Scenes
                .SelectMany(scene => scene.Modes.Select(mode => mode.Id).DefaultIfEmpty()
                    .Select(mode => new Observation(scene.Id, turn.Slot, mode)))
                .Where(o => IsDue(o) && IsOpen(instance, o)).Append(null);
        return choices.Where(next => next is null || Follows(instance, before, next));

        bool IsDue(Observation o) => (o.Slot, InstrumentOf(instance, o)) == turn;
    }

    private static bool IsOpen(Instance instance, Observation o) => o.Slot >= instance.Earliest
        && Enumerable.Range(o.Slot, End(instance, o) - o.Slot).All(slot =>
            Has(SceneOf(instance, o).Windows, slot) && !Has(instance.Blocked, slot)
            && (ModeOf(instance, o).Windows is not { } own || Has(own, slot))
            && !instance.Instruments.Any(one => one.Id == InstrumentOf(instance, o) && Has(one.Blocked, slot)));

    private static bool Has(IEnumerable<SlotRange> ranges, int slot) =>
        ranges.Any(range => range.First <= slot && slot <= range.Last);

    private static bool Follows(Instance instance, IEnumerable<Observation> before, Observation next) =>
        !(before.Count(o => o.Scene == next.Scene) >= SceneOf(instance, next).MaxVisits)
        && instance.Budgets.All(budget => Spent(instance, budget, before.Append(next)) <= budget.Limit)
        && before.All(o =>
            (InstrumentOf(instance, o) != InstrumentOf(instance, next)
                || next.Slot >= End(instance, o) + SetupOf(instance, o, next))
            && (o.Scene != next.Scene
                || (next.Slot - o.Slot >= Rule(instance, o).MinSeparation && next.Slot >= End(instance, o))));

    private static int SetupOf(Instance instance, Observation first, Observation second) => instance.Setups
        .Where(s => s.From == Group(instance, first) && s.To == Group(instance, second)
            && (s.Instrument is null || s.Instrument == InstrumentOf(instance, first)))
        .MinBy(s => s.Instrument is null)?.Slots ?? 0;

    private static long Spent(Instance instance, Budget budget, IEnumerable<Observation> schedule) => schedule
        .Where(o => o.Slot >= budget.First && !(o.Slot > budget.Last))
        .Sum(o => (ModeOf(instance, o).Uses ?? SceneOf(instance, o).Uses)?.GetValueOrDefault(budget.Resource) ?? 0);

    private static int Missing(Instance instance, Request request, IEnumerable<Observation> schedule) =>
        Math.Max(0, request.Visits - schedule.Count(o =>
            o.Scene == request.Scene && o.Slot >= request.First && !(End(instance, o) - 1 > request.Last)
            && QualityOf(instance, o).CompareTo(Exact.Of(request.MinQuality)) >= 0));

    /// <summary>The penalties, and the cost of dropping every earlier observation; keeping one saves it.</summary>
    private static Exact Closing(Instance instance, IEnumerable<Observation> schedule) => instance.Requests.Aggregate(
        Exact.Of(instance.Changes?.Cost ?? 0) * Exact.Of(-instance.Changes?.From.Count ?? 0),
        (sum, request) => sum - (Exact.Of(request.Penalty) * Exact.Of(Missing(instance, request, schedule))));

    private static string InstrumentOf(Instance instance, Observation o) => instance.Instruments.Count == 0
        ? null
        : ModeOf(instance, o).Instrument ?? SceneOf(instance, o).Instrument ?? instance.Instruments[0].Id;

    private static Exact Earns(Instance instance, IEnumerable<Observation> before, Observation next)
    {
        var (rule, scene, quality) = (Rule(instance, next), SceneOf(instance, next), QualityOf(instance, next));
        var own = (Exact.Of(scene.VisitValue) * quality)
            + Exact.Of(before.Count(o => o.Scene == next.Scene) < scene.Quota?.Visits ? scene.Quota.Value : 0)
            + Exact.Of(instance.Changes is { } changes ? changes.Cost * (changes.From.Contains(next) ? 1 : -1) : 0);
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
